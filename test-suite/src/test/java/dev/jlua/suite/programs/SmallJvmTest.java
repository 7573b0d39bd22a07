package dev.jlua.suite.programs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jlua.Lua;
import dev.jlua.chunk.Prototype;
import dev.jlua.suite.fixture.Command;
import dev.jlua.suite.fixture.Fixtures;
import dev.jlua.suite.fixture.Outcome;
import dev.jlua.suite.fixture.Project;
import dev.jlua.tools.jlua.Jlua;
import java.io.File;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the VM does in a JVM with few jars or little memory. */
class SmallJvmTest {
  @TempDir Path work;

  @Test
  void aChunkRunsWithoutTheCompilerOrAnyLibrary() throws URISyntaxException {
    Path chunk = work.resolve("alone.luac");
    Command.of(Fixtures.luac(), "-o", chunk, "-")
        .input(
            """
            local total = 0
            for i = 1, 1000000 do total = total + i % 3 end
            print(total, loadstring(string.dump(function() return "dumped" end))())
            print(loadstring("return 1"))
            """)
        .run()
        .orFail();
    String classPath =
        String.join(
            File.pathSeparator,
            Command.flatten(jarOf(Jlua.class), jarOf(Lua.class), jarOf(Prototype.class)));

    Outcome outcome =
        Command.of(Project.java(), "-cp", classPath, Jlua.class.getName(), chunk).run().orFail();

    assertThat(outcome.out()).startsWith("1000000\tdumped\nnil\t").contains("compiler");
    assertThat(outcome.err()).isEmpty();
  }

  @Test
  void threeHundredThousandLoadedFunctionsAreFreed() {
    String script =
        """
        local function churn(count)
          local total = 0
          for i = 1, count do
            local source = "local n = " .. i .. " return function() n = n + 1 return n, 'k" .. i .. "' end"
            total = total + assert(loadstring(source))()()
          end
          return total
        end
        collectgarbage()
        local start = collectgarbage("count")
        print(churn(300000))
        collectgarbage()
        local growth = collectgarbage("count") - start
        print(growth < 64 or growth)
        """;
    List<String> java =
        Command.flatten(Project.java(), "-Xmx64m", "-cp", System.getProperty("java.class.path"));

    assertThat(Command.of(java, Jlua.class.getName(), "-").input(script).run())
        .isEqualTo(new Outcome(0, "45000450000\ntrue\n", ""));
  }

  private static Path jarOf(Class<?> type) throws URISyntaxException {
    return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
  }
}
