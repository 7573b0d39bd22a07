package dev.jlua.suite.bench;

import dev.jlua.Lua;

/** Compares what {@code collectgarbage("count")} says of a big heap with what the JVM holds. */
public final class FootprintProbe {
  private FootprintProbe() {}

  /**
   * Takes a Lua expression in {@code i} and how many to keep. Prints, in MB: the count, what the
   * JVM holds, and what it still holds after all is dropped.
   */
  public static void main(String[] arguments) {
    try (Lua lua = Lua.builder().build()) {
      lua.run("collectgarbage()");
      double atStart = jvmMegabytes();
      lua.run(
          "kept = {} for i = 1, %s do kept[i] = %s end collectgarbage()"
              .formatted(arguments[1], arguments[0]));
      double counted = lua.statistics().bytesInUse() / 0x1p20;
      double held = jvmMegabytes() - atStart;
      lua.run("kept = nil collectgarbage() collectgarbage()");
      System.out.println(counted + " " + held + " " + (jvmMegabytes() - atStart));
    }
  }

  static double jvmMegabytes() {
    System.gc();
    return (Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory()) / 0x1p20;
  }
}
