package dev.jlua.suite.embedding;

import static dev.jlua.suite.embedding.Failing.failureOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jlua.Lua;
import dev.jlua.LuaBuilder;
import dev.jlua.LuaBuilder.Tier;
import dev.jlua.LuaException;
import dev.jlua.LuaException.Kind;
import dev.jlua.LuaFunction;
import dev.jlua.LuaScript;
import dev.jlua.LuaValues;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The scripts here would run for hours, so a limit that fails shows as the test's own time-out. */
@Timeout(value = 30, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@ParameterizedClass
@EnumSource(names = {"INTERPRETER", "COMPILED"})
class LimitsTest {
  private static final Duration MOMENT = Duration.ofMillis(40);
  private static final String SPIN = "local function spin() while true do end end ";

  @Parameter Tier tier;

  static Stream<String> runaways() {
    return Stream.of(
            "spin()",
            "repeat until false",
            "local function f() return f() end f()",
            "for _ in gcinfo do end",
            "local function f(n) if n > 0 then f(n - 1) f(n - 1) end end f(100)",
            "while true do pcall(spin) end",
            "while true do xpcall(spin, spin) end",
            "xpcall(error, spin)",
            "while true do coroutine.resume(coroutine.create(spin)) end",
            "while true do load(spin) end",
            "load(gcinfo)",
            "local _ = setmetatable({}, {__index = spin}).x",
            "('a'):rep(60):find(('a*'):rep(40) .. '[bc]')",
            "('a'):rep(1e5):gsub('.-.-.-[bc]', '')",
            "('('):rep(1e6):match('%b()')",
            "('a'):rep(1e6):find(('a'):rep(5e5) .. 'ba', 1, true)",
            "table.sort({3, 2, 1}, spin)",
            "local t = {} for i = 1, 5e4 do t[i] = -i end while true do table.sort(t) end",
            "table.insert({}, -2^31 + 1, 0)",
            "while true do local s = ('x'):rep(1e6):upper():reverse() .. 'y' end",
            "getmetatable(newproxy(true)).__gc = spin while true do pcall(collectgarbage) end",
            "getmetatable(newproxy(true)).__gc = spin while true do local t = {} end",
            "while true do swallow(spin) end",
            "swallow(spin)")
        .map(source -> SPIN + ";" + source);
  }

  private Lua open(LuaBuilder builder) {
    Lua lua = builder.sandbox().tier(tier).build();
    lua.globals()
        .define(
            "swallow",
            args -> {
              try {
                return args.function(1).call();
              } catch (LuaException stopped) {
                return null;
              }
            });
    return lua;
  }

  private static void assertStops(Lua lua, String source, Kind kind) {
    assertThat(failureOf(() -> lua.run(source)).kind()).isEqualTo(kind);
    assertThat(lua.run("return select(2, pcall(error, 'whole'))").string(1)).isEqualTo("whole");
    lua.close();
  }

  @ParameterizedTest
  @MethodSource("runaways")
  void theStepBudgetStops(String source) {
    assertStops(open(Lua.builder().maxSteps(300_000)), source, Kind.STEP_LIMIT);
  }

  @ParameterizedTest
  @MethodSource("runaways")
  void theTimeOutStops(String source) {
    try (Lua lua = open(Lua.builder().timeout(MOMENT))) {
      assertThat(failureOf(() -> lua.run(source)).kind()).isEqualTo(Kind.TIMEOUT);
      assertThat(lua.globals().get("_VERSION")).isEqualTo("Lua 5.1");
    }
  }

  @ParameterizedTest
  @MethodSource("runaways")
  void anotherThreadStops(String source) {
    Lua lua = open(Lua.builder());
    Executor soon = CompletableFuture.delayedExecutor(10, TimeUnit.MILLISECONDS);
    lua.globals()
        .define(
            "started",
            args -> {
              soon.execute(lua::interrupt);
              return null;
            });
    // A finalizer that had not begun would run, with no limit, in the next call.
    String announced =
        source.contains("__gc")
            ? source.replace("function spin()", "function spin() started()")
            : "started() " + source;
    assertStops(lua, announced, Kind.INTERRUPTED);
  }

  /** Each of these does megabytes of work in an instruction that counts no step. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "x = a == b",
        "x = a < b",
        "x = keyed[b]",
        "keyed[b] = 1",
        "x = rawequal(a, b)",
        "x = a + 1",
        "x = next(emptied)",
        "for _ in next, emptied do end"
      })
  void theTimeOutStopsLongInstructions(String statement) {
    Lua lua = open(Lua.builder().timeout(MOMENT));
    String blanks = " ".repeat(8 << 20) + "1";
    lua.globals().set("a", blanks).set("b", blanks).set("keyed", Map.of(blanks, 1));
    lua.globals().set("emptied", lua.newTable(0, 1 << 19));
    String body = "local a, b, keyed, emptied, x = a, b, keyed, emptied while true do ";
    LuaScript script =
        LuaScript.compile(body + (statement + " ").repeat(8000) + "passed = true end", "long.lua");
    assertThat(failureOf(lua.load(script)::call).kind()).isEqualTo(Kind.TIMEOUT);
    assertThat(lua.globals().get("passed")).isNull();
  }

  @Test
  void theTimeOutStopsCollectingAtTheMemoryLimit() {
    Lua lua = open(Lua.builder().maxMemory(4 << 20).timeout(Duration.ofMillis(500)));
    String fill =
        "local x pcall(function() while true do full = {full} end end) for i = 1, 4 do full = full[1] end ";
    LuaScript script =
        LuaScript.compile(fill + "while true do " + "x = {} ".repeat(50_000) + "end", "full.lua");
    assertThat(failureOf(() -> lua.run(script)).kind()).isEqualTo(Kind.TIMEOUT);
  }

  @Test
  void interruptingTheJavaThreadStopsToo() {
    Lua lua = open(Lua.builder());
    Thread.currentThread().interrupt();
    LuaException failure = failureOf(() -> lua.run("while true do end"));
    assertThat(Thread.interrupted()).isTrue();
    assertThat(failure.kind()).isEqualTo(Kind.INTERRUPTED);
  }

  @Test
  void anInterruptionBetweenCallsIsForgotten() {
    Lua lua = open(Lua.builder());
    assertThat(lua.interrupt()).isFalse();
    assertThat(lua.run("for i = 1, 1e5 do end return 1").integer(1)).isEqualTo(1);
  }

  @Test
  void theBudgetIsExactAndNewForEachCall() {
    Lua lua = open(Lua.builder().maxSteps(50_000));
    LuaFunction count = lua.load("n = 0\nwhile true do n = n + 1 end", "count.lua");
    for (int call = 0; call < 3; call++) {
      assertThat(failureOf(count::call)).hasMessage("count.lua:2: step limit exceeded");
      assertThat(lua.globals().get("n")).isEqualTo(50_000.0);
    }
  }

  @Test
  void theTurnsOfAnAsynchronousCallShareItsBudget() {
    Lua lua = open(Lua.builder().maxSteps(10_000));
    List<CompletableFuture<Object>> waits = new ArrayList<>();
    lua.globals()
        .define(
            "wait",
            args -> {
              waits.add(new CompletableFuture<>());
              return waits.get(waits.size() - 1);
            });
    CompletableFuture<LuaValues> outcome =
        lua.load("while true do for i = 1, 999 do end wait() end", "a").callAsync(Runnable::run);
    for (int turn = 0; !outcome.isDone(); turn++) {
      waits.get(turn).complete(null);
    }
    assertThat(waits).hasSize(9);
    assertThatThrownBy(outcome::join).hasMessageContaining("step limit exceeded");
  }

  @Test
  void theTimeOutEndsAWaitForAStage() {
    Lua lua = open(Lua.builder().timeout(MOMENT));
    lua.globals().define("never", args -> new CompletableFuture<>());
    assertThat(failureOf(() -> lua.run("pcall(never)")).kind()).isEqualTo(Kind.TIMEOUT);
  }

  @Test
  void aRunawayFinalizerNeitherBlocksCloseNorSkipsTheHosts() {
    Lua lua = open(Lua.builder().maxSteps(10_000));
    AtomicInteger released = new AtomicInteger();
    lua.globals()
        .set(
            "resource",
            lua.newUserdata(
                "resource", lua.newTable().define("__gc", args -> released.incrementAndGet())));
    lua.run(SPIN + "kept = newproxy(true) getmetatable(kept).__gc = spin");
    lua.close();
    assertThat(released).hasValue(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "local t = {} for i = 1, 1e9 do t[i] = {} end",
        "local s = 'x' while true do s = s .. s end",
        "return ('x'):rep(1e9)",
        "return ('x'):rep(1e4):gsub('.', ('y'):rep(1e4))",
        "local t = {} for i = 1, 1e9 do t[i] = coroutine.create(function() end) end",
        "local t = {} for i = 1, 1e9 do t[i] = big() end",
        "local function f(...) return f(1, 2, 3, 4, 5, 6, 7, 8, unpack({}, 1, 7000)) + f(...) end f()"
      })
  void theMemoryLimitHolds(String source) {
    Lua lua = open(Lua.builder().maxMemory(1 << 20));
    lua.globals().define("big", args -> List.of(new byte[10_000]));
    assertThat(failureOf(() -> lua.run(source)).kind()).isEqualTo(Kind.MEMORY);
    assertThat(lua.statistics().peakBytes()).isLessThanOrEqualTo(1 << 20);
    assertThat(lua.run("return #('x'):rep(500000)").integer(1)).isEqualTo(500_000);
  }

  @Test
  void compilingCountsAgainstTheMemoryLimit() {
    Lua lua = open(Lua.builder().maxMemory(1 << 20));
    assertThat(failureOf(() -> lua.load("x = y ".repeat(200_000), "big.lua")).kind())
        .isEqualTo(Kind.MEMORY);
  }
}
