package dev.jlua.suite.tiers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jlua.suite.fixture.Command;
import dev.jlua.suite.fixture.Fixtures;
import dev.jlua.suite.fixture.Outcome;
import dev.jlua.suite.fixture.Project;
import dev.jlua.tools.jlua.Jlua;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Under the launcher's JVM options, the hottest functions are compiled again while they run. */
class PromotionTest {
  private static final String WARM = "dev.jlua.vm.jit.runtime.WarmLua";
  private static final String PROMOTED = "dev.jlua.vm.jit.runtime.UnitOfLua";

  @TempDir Path work;

  @Test
  void aFunctionThatRunsLittleIsNotPromoted() throws IOException {
    assertThat(classesOf("local n = 0 for i = 1, 1e5 do n = n + i end print(n)"))
        .contains(WARM)
        .doesNotContain(PROMOTED);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "local n, t = 0, {} for i = 1, 3e6 do n = n + i % 7 t[i % 9] = n end print(n, t[3])",
        "local function f(n) return n < 2 and n or f(n - 1) + f(n - 2) end print(f(31))",
        "local function f(n, ...) if n == 0 then return ... end return f(n - 1, n, (...)) end"
            + " print(f(3e6))",
        "local n = 0 for v in coroutine.wrap(function() for i = 1, 3e6 do coroutine.yield(i) end"
            + " end) do n = n + v end print(n)",
        "local n = 0 local function f(i) n = n + i if i == 3e6 then error('at last') end end"
            + " print(pcall(function() for i = 1, 4e6 do f(i) end end)) print(n)"
      })
  void aFunctionIsPromotedWhileItRuns(String script) throws IOException {
    assertThat(classesOf(script)).contains(WARM, PROMOTED);
  }

  /** Checks the script's output, and returns the JVM's log of the classes that it loaded. */
  private String classesOf(String script) throws IOException {
    Outcome outcome =
        Command.of(
                Project.jvm(
                    Jlua.class,
                    "@" + Project.path("dist/src/libexec/jlua.options"),
                    "-Xlog:class+load:file=classes.log"),
                "--tier",
                "compiled",
                "-e",
                script)
            .in(work)
            .run();
    assertThat(outcome).isEqualTo(Command.of(Fixtures.lua(), "-e", script).run().orFail());
    return Files.readString(work.resolve("classes.log"));
  }
}
