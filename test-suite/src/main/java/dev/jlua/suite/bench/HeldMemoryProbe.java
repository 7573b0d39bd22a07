package dev.jlua.suite.bench;

import dev.jlua.Lua;
import dev.jlua.LuaBuilder;
import dev.jlua.LuaScript;
import java.io.IOException;
import java.nio.file.Path;

/** Tells what the JVM holds for a state after a script has run in it. */
final class HeldMemoryProbe {
  private HeldMemoryProbe() {}

  /**
   * Takes a file and a limit in MB, or 0. Prints the MB that are counted, said to be held, and
   * held.
   */
  public static void main(String[] arguments) throws IOException {
    long limit = Long.parseLong(arguments[1]) << 20;
    LuaBuilder builder = limit == 0 ? Lua.builder() : Lua.builder().maxMemory(limit);
    LuaScript script = LuaScript.read(Path.of(arguments[0]));
    try (Lua lua = builder.build()) {
      double atStart = FootprintProbe.jvmMegabytes();
      lua.run(script);
      System.out.println(
          lua.statistics().bytesInUse() / 0x1p20
              + " "
              + lua.statistics().heldBytes() / 0x1p20
              + " "
              + (FootprintProbe.jvmMegabytes() - atStart));
    }
  }
}
