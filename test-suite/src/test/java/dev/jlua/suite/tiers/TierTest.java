package dev.jlua.suite.tiers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jlua.Lua;
import dev.jlua.LuaBuilder;
import dev.jlua.suite.fixture.Command;
import dev.jlua.suite.fixture.Fixtures;
import dev.jlua.suite.fixture.InProcess;
import dev.jlua.suite.fixture.Modes;
import dev.jlua.suite.fixture.Outcome;
import dev.jlua.suite.fixture.Project;
import dev.jlua.tools.jlua.Jlua;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** What the tier compiles and drops, as its profile tells. Language scripts cover the results. */
class TierTest {
  /** Enough steps for the profile to have samples. */
  private static final String BUSY = " for _ = 1, 2000 do end";

  @TempDir Path work;

  private String profile(String script, String... options) {
    return InProcess.jlua(work, List.of(options), "--profile", "-e", script + BUSY).orFail().err();
  }

  @Test
  void aRunningLoopIsEntered() {
    String script = "local n = 0\nfor i = 1, 1e5 do\n n = n + i\nend";

    assertThat(profile(script, InProcess.HASTY)).contains("(main chunk)  compiled from line 3");
    assertThat(profile(script, "--tier", "interpreter")).contains("(main chunk)  interpreted");
  }

  @Test
  void theDefaultTierCompilesBesideTheScript() {
    try (Lua lua = Lua.builder().profile().build()) {
      lua.run("function square(x) return x * x end", "square.lua");
      for (int round = 0;
          round < 100_000 && !lua.profile().contains("(square)  compiled");
          round++) {
        lua.run("for i = 1, 1e4 do square(i) end");
      }

      assertThat(lua.profile()).contains("square.lua:1 (square)  compiled", "Time by line");
    }
  }

  @Test
  void aFailingGuessIsNamedAndThenNoLongerMade() {
    String report =
        profile(
            """
            local function add(a, b) return a + b end
            for i = 1, 100 do add(i, i) end
            for i = 1, 10000 do add(i, "2") end""",
            InProcess.HASTY);

    assertThat(report)
        .containsPattern(" \\d x  \\S+ line\\):1 \\(add\\), line 1: a value was of another type")
        .contains(" 1 x  (command line):1 (add): it fell back too often");
  }

  @Test
  void recompilingEndsThoughNewGuessesKeepFailing() {
    String report =
        profile(
            """
            local lines = {"local t = ... local n = 0"}
            for i = 1, 20 do lines[i + 1] = "n = n + t[" .. i .. "]" end
            local sum, list = loadstring(table.concat(lines, " "), "=sum"), {}
            for i = 1, 20 do list[i] = i end
            for i = 1, 20 do
              for _ = 1, 2000 do sum(list) end
              list[21 - i] = "1"
            end""",
            InProcess.HASTY);

    assertThat(report).contains(" 8 x  sum (main chunk): it fell back too often");
  }

  @Test
  void stepsAndMemoryAreCountedAsInTheInterpreter() {
    String script =
        """
        local function pair(i) return {i, name = ("x"):rep(60):sub(i % 9) .. i} end
        local kept = {}
        for i = 1, 20000 do kept[i % 50] = pair(i) end
        for _, item in pairs(kept) do table.insert(item, function() return item end) end""";
    Map<LuaBuilder.Tier, String> counts = new HashMap<>();
    for (LuaBuilder.Tier tier : LuaBuilder.Tier.values()) {
      try (Lua lua = Lua.builder().tier(tier).build()) {
        lua.run(script);
        counts.put(tier, lua.statistics().steps() + " " + lua.statistics().allocations());
      }
    }

    assertThat(counts.values()).containsOnly(counts.get(LuaBuilder.Tier.INTERPRETER));
  }

  /**
   * The classes would take several times this JVM's metaspace. {@code jlua.functions} sets more.
   */
  @Test
  void classesGoWithTheirFunctions() {
    int count = Integer.getInteger("jlua.functions", 8000);
    String script =
        """
        local total = 0
        for i = 1, %d do total = total + loadstring("local t = {...} return #t + " .. i)(1) end
        print(total)"""
            .formatted(count);

    Outcome outcome =
        Command.of(
                Project.jvm(
                    Jlua.class,
                    "-XX:MaxMetaspaceSize=16m",
                    "-XX:TieredStopAtLevel=1",
                    "-Xlog:class+unload"),
                "--tier",
                "compiled",
                "-e",
                script)
            .run()
            .orFail();

    Matcher unloaded =
        Pattern.compile("unloading class dev.jlua.vm.jit.runtime.Unit").matcher(outcome.out());
    assertThat(outcome.out()).contains(count * (count + 3L) / 2 + "\n");
    assertThat(unloaded.results().count()).isGreaterThan(count / 2);
  }

  @Test
  void aLocalOfAStrippedChunkHoldsItsObjectToTheEndOfItsScope() {
    String script =
        """
        local weak = setmetatable({}, {__mode = "v"})
        local probe = setmetatable({}, {__index = function() collectgarbage() return weak[1] ~= nil end})
        local function try()
          local held = {}
          weak[1] = held
          local isHeld = probe.answer
          return isHeld
        end
        local lost = 0
        for _ = 1, 50 do lost = lost + (try() and 0 or 1) end
        print(lost)""";
    Path chunk = work.resolve("stripped.luac");
    Command.of(Fixtures.luac(), "-s", "-o", chunk, "-").input(script).run().orFail();

    for (List<String> tier : Modes.tiers()) {
      assertThat(InProcess.jlua(work, tier, chunk).out()).as("%s", tier).isEqualTo("0\n");
    }
  }

  @Test
  void theInterpreterLoopIsShortEnoughForHotSpotToCompile() throws IOException {
    assertThat(methodLengths("dev/jlua/vm/interpreter/FastLoop").get("run")).isBetween(1000, 7999);
  }

  private static Map<String, Integer> methodLengths(String name) throws IOException {
    Map<String, Integer> lengths = new HashMap<>();
    ClassVisitor measurer =
        new ClassVisitor(Opcodes.ASM9, new ClassWriter(0)) {
          @Override
          public MethodVisitor visitMethod(
              int access, String method, String type, String signature, String[] thrown) {
            return new MethodVisitor(api, super.visitMethod(access, method, type, null, null)) {
              @Override
              public void visitMaxs(int stack, int locals) {
                Label end = new Label();
                visitLabel(end);
                lengths.put(method, end.getOffset());
              }
            };
          }
        };
    try (InputStream bytes = Jlua.class.getResourceAsStream("/" + name + ".class")) {
      new ClassReader(bytes).accept(measurer, 0);
    }
    return lengths;
  }
}
