package dev.jlua.suite.embedding;

import static dev.jlua.suite.embedding.Failing.failureOf;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jlua.Lua;
import dev.jlua.LuaBuilder;
import dev.jlua.LuaBuilder.Feature;
import dev.jlua.LuaBuilder.GcMode;
import dev.jlua.LuaBuilder.GcPreset;
import dev.jlua.LuaBuilder.GcStress;
import dev.jlua.LuaException.Kind;
import dev.jlua.LuaScript;
import dev.jlua.LuaStatistics;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BuilderTest {
  @TempDir Path folder;

  @Test
  void aScriptIsCompiledOnceForManyStatesAndThreads() {
    LuaScript script = LuaScript.compile("count = (count or 0) + ... return count", "count.lua");
    LuaBuilder builder = Lua.builder();
    Stream<Integer> counts =
        Stream.of(1, 2, 3, 4)
            .parallel()
            .map(
                step -> {
                  try (Lua lua = builder.build()) {
                    for (int round = 0; round < 999; round++) {
                      lua.run(script, step);
                    }
                    return lua.load(script).call(step).integer(1);
                  }
                });
    assertThat(counts).containsExactly(1000, 2000, 3000, 4000);
  }

  @Test
  void sourceAndChunksLoadFromBytesPathsAndTheClassPath() throws IOException {
    Lua lua = Lua.builder().build();
    byte[] chunk =
        lua.run("return string.dump(function() return 'chunk' end)").get(1, byte[].class);
    Path source = Files.writeString(folder.resolve("a.lua"), "\uFEFFreturn 'source'");
    assertThat(lua.load(chunk, "a").call().string(1)).isEqualTo("chunk");
    assertThat(lua.run(LuaScript.read(Files.write(folder.resolve("a.luac"), chunk))).string(1))
        .isEqualTo("chunk");
    assertThat(lua.run(LuaScript.read(source)).string(1)).isEqualTo("source");
    try (URLClassLoader loader = new URLClassLoader(new URL[] {folder.toUri().toURL()})) {
      assertThat(lua.run(LuaScript.readResource(loader, "a.lua")).string(1)).isEqualTo("source");
      assertThatThrownBy(() -> LuaScript.readResource(loader, "b.lua"))
          .hasMessage("b.lua is not on the class path");
    }
  }

  @Test
  void requireSearchesTheClassPath() throws IOException {
    Files.createDirectories(folder.resolve("lua/app/rules"));
    Files.writeString(folder.resolve("lua/app/text.lua"), "return 'text of ' .. ...");
    Files.writeString(folder.resolve("lua/app/rules/init.lua"), "return require('app.text')");
    Files.writeString(folder.resolve("lua/broken.lua"), "return return");
    try (URLClassLoader loader = new URLClassLoader(new URL[] {folder.toUri().toURL()});
        Lua lua = Lua.builder().gcStress(GcStress.FULL).classPath(loader, "/lua").build()) {
      assertThat(lua.run("return require 'app.rules'").string(1)).isEqualTo("text of app.text");
      assertThat(failureOf(() -> lua.run("require 'broken'")))
          .hasMessageContaining("lua/broken.lua:1:");
      assertThat(failureOf(() -> lua.run("require 'absent'")))
          .hasMessageContainingAll("no resource 'lua/absent.lua'", "no file");
    }
  }

  @Test
  void streamsEnvironmentAndFolderAreTheHostsChoice() {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    try (Lua lua =
        Lua.builder()
            .input(new ByteArrayInputStream("in\n".getBytes(UTF_8)))
            .output(out)
            .errorOutput(err)
            .environment(Map.of("WHO", "é"))
            .workingDirectory(folder)
            .build()) {
      lua.run(
          "io.write(io.read(), os.getenv('WHO')) io.stderr:write('oops') kept = io.open('left-open', 'w') kept:write('saved')");
      assertThat(out.toString(UTF_8)).isEqualTo("iné");
      assertThat(err.toString(UTF_8)).isEqualTo("oops");
    }
    assertThat(folder.resolve("left-open")).hasContent("saved");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      EPHEMERONS | local t, k = setmetatable({}, {__mode = 'k'}), {} t[k] = {k} k = nil collectgarbage() return not next(t)
      TABLE_GC   | setmetatable({}, {__gc = function() ran = true end}) collectgarbage() return ran
      PAIRS      | return pairs(setmetatable({}, {__pairs = function() return print end})) == print
      YIELDABLE  | return coroutine.wrap(function() return pcall(coroutine.yield, true) end)()
      """)
  void laterFeaturesAreOffUntilAskedFor(Feature feature, String probe) {
    assertThat(Lua.builder().build().run(probe).isTrue(1)).isFalse();
    assertThat(Lua.builder().with(feature).build().run(probe).isTrue(1)).isTrue();
  }

  @Test
  void theCollectorIsTuned() {
    String read =
        "return collectgarbage('setpause', 0), collectgarbage('setstepmul', 0), collectgarbage('incremental')";
    assertThat(
            Lua.builder().gcPace(120, 300, 13).gc(GcMode.GENERATIONAL).build().run(read).toList())
        .containsExactly(120.0, 300.0, "generational");
    assertThat(
            Lua.builder().gcPace(120, 300, 13).gcPreset(GcPreset.GAME).build().run(read).toList())
        .containsExactly(150.0, 250.0, "incremental");
    assertThat(cyclesWithGrowth(5)).isGreaterThan(2 * cyclesWithGrowth(100));
  }

  private static long cyclesWithGrowth(int minor) {
    Lua lua = Lua.builder().gc(GcMode.GENERATIONAL).gcGrowth(minor, 100).build();
    lua.run("old = ('x'):rep(4e6) for i = 1, 3e5 do local young = {i} end");
    return lua.statistics().cycles();
  }

  @Test
  void statisticsAreReadable() {
    Lua lua = Lua.builder().build();
    LuaStatistics before = lua.statistics();
    lua.run("local t = {} for i = 1, 10000 do t[i] = {} end");
    lua.collectGarbage();
    LuaStatistics after = lua.statistics();
    assertThat(after.steps() - before.steps()).isBetween(10_000L, 10_010L);
    assertThat(after.allocations() - before.allocations()).isBetween(10_000L, 10_020L);
    assertThat(after.frees()).isGreaterThan(10_000);
    assertThat(after.peakBytes()).isGreaterThan(after.bytesInUse() + 200_000);
    assertThat(after.pauses()).isGreaterThanOrEqualTo(after.cycles()).isPositive();
    assertThat(after.totalPause()).isGreaterThanOrEqualTo(after.longestPause()).isPositive();
  }

  @Test
  void aSnapshotSaysWhereObjectsWereMade() throws IOException {
    Lua lua = Lua.builder().trackAllocations().build();
    lua.run("kept = {}", "maker.lua");
    lua.writeHeapSnapshot(folder.resolve("heap.json"));
    assertThat(Files.readString(folder.resolve("heap.json"))).contains("maker.lua");
  }

  @Test
  void valuesOutOfRangeAreRefusedAtOnce() {
    LuaBuilder builder = Lua.builder();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> builder.maxSteps(0))
        .withMessage("the step limit must be at least 1, not 0");
    assertThatIllegalArgumentException().isThrownBy(() -> builder.timeout(Duration.ZERO));
    assertThatIllegalArgumentException().isThrownBy(() -> builder.gcGrowth(101, 100));
    assertThat(failureOf(Lua.builder().maxMemory(1000)::build).kind()).isEqualTo(Kind.MEMORY);
    builder
        .timeout(Duration.ofDays(1_000_000))
        .maxSteps(Long.MAX_VALUE - 1)
        .maxMemory(Long.MAX_VALUE);
    assertThat(builder.build().run("for i = 1, 1e5 do end return true").isTrue(1)).isTrue();
  }
}
