package dev.jlua.suite.hosting;

import dev.jlua.suite.fixture.Command;
import dev.jlua.suite.fixture.Project;
import java.util.List;

/** Runs a host in a JVM of its own, whose memory no other test disturbs. */
public final class OwnJvm {
  private OwnJvm() {}

  public static String output(List<String> options, Class<?> main, Object... arguments) {
    return Command.of(Project.jvm(main, options), List.of(arguments)).run().orFail().out();
  }

  /** Returns what this JVM holds after a full collection. */
  public static long retainedBytes() {
    System.gc();
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }
}
