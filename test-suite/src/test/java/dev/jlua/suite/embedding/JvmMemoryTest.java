package dev.jlua.suite.embedding;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jlua.suite.fixture.Command;
import dev.jlua.suite.fixture.Outcome;
import dev.jlua.suite.fixture.Project;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What the API itself takes of the JVM's memory, measured by the JVM. */
class JvmMemoryTest {
  private static List<String> linesOf(String part) {
    Outcome outcome =
        Command.of(
                Project.java(),
                "-Xmx64m",
                "-XX:+UseG1GC",
                "-cp",
                System.getProperty("java.class.path"),
                SmallJvmHost.class.getName(),
                part)
            .run();
    assertThat(outcome.err()).isEmpty();
    return outcome.out().lines().toList();
  }

  @Test
  void aFullJvmIsAMemoryErrorAndTheStateGoesOn() {
    assertThat(linesOf("fill")).hasSize(15).allMatch(line -> line.endsWith(" MEMORY 12000000"));
  }

  @Test
  void aScriptCannotMakeTheApiRetainMoreThanTwiceItsLimitOfFourMegabytes() {
    assertThat(linesOf("pile"))
        .hasSize(6)
        .allMatch(line -> Integer.parseInt(line.split(" ")[1]) < 8);
  }
}
