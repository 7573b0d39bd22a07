package dev.jlua.suite.tiers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jlua.Lua;
import dev.jlua.LuaBuilder;
import dev.jlua.LuaBuilder.Tier;
import dev.jlua.LuaException;
import dev.jlua.LuaScript;
import dev.jlua.suite.hosting.OwnJvm;
import dev.jlua.vm.interpreter.error.Stop;
import java.lang.management.ClassLoadingMXBean;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** States that run the same script share its compiled code, and nothing else. */
class SharedCodeTest {
  private static final String WORK =
      """
      local start, scale, floor, Point, label = START or 1, SCALE or 2, math.floor, POINT or {}, LABEL or "p"
      Point.__index = Point.__index or Point
      Point.size = Point.size or function(self) return self.x * scale + self.y end
      local function make(x) return setmetatable({x = x, y = floor(x / 3), [label] = true}, Point) end
      local function name(point) return point[label] and label:sub(1, 2) .. #label or type(scale) end
      local total, text = 0, ""
      for i = 1, 300 do
        local point = make(start + i)
        point.z = i
        total = total + point:size() + #name(point) + (BONUS or 0)
        if i % 100 == 0 then text = text .. name(point) .. tostring(point.w) end
      end
      return total .. text""";

  /** Each gives a state other types, tables, metatables or library functions. */
  private static final List<String> SET_UPS =
      List.of(
          "",
          "START = 0.5",
          "SCALE = 3",
          "SCALE = '4'",
          "SCALE = setmetatable({}, {__mul = function(a) return a + 1 end})",
          "math.floor = math.ceil",
          "math.floor = function(n) return -n end",
          "LABEL = 'size2'",
          "LABEL = ('long'):rep(20)",
          "string.sub = string.rep",
          "POINT = {size = function(self) return self.z end, w = 7}",
          "POINT = {__index = function(_, key) return key == 'size' and rawlen or 1 end} rawlen = type",
          "POINT = {__newindex = function() BONUS = 5 end}",
          "for i = 1, 300 do _G['filler' .. i] = i end BONUS = 1",
          "setmetatable(_G, {__index = function(_, key) return key == 'BONUS' and 9 or nil end})",
          "START = {}");

  /** Returns all that a host can observe of one run. */
  private static String run(LuaScript script, int variant, Tier tier) {
    LuaBuilder builder = Lua.builder().tier(tier);
    try (Lua lua = (variant % 3 == 0 ? builder : builder.sandbox()).build()) {
      lua.run(SET_UPS.get(variant % SET_UPS.size()));
      String result;
      try {
        result = lua.run(script).string(1);
      } catch (LuaException failure) {
        result = failure.getMessage() + failure.traceback();
      }
      return result
          + " in "
          + lua.statistics().steps()
          + " steps, "
          + lua.statistics().allocations();
    }
  }

  @ParameterizedTest
  @EnumSource(Tier.class)
  void unlikeStatesOnManyThreadsEachGetTheirOwnResults(Tier tier) throws Exception {
    int variants = 3 * SET_UPS.size();
    List<String> alone = new ArrayList<>();
    for (int variant = 0; variant < variants; variant++) {
      alone.add(run(LuaScript.compile(WORK, "work.lua"), variant, Tier.INTERPRETER));
    }
    ExecutorService threads = Executors.newFixedThreadPool(6);
    try {
      for (int first = 0; first < variants; first += 7) {
        LuaScript script = LuaScript.compile(WORK, "work.lua");
        List<Callable<String>> runs = new ArrayList<>();
        for (int turn = 0; turn < 6 * variants; turn++) {
          // The code warms up on one kind of state before it meets the others.
          int variant = turn < 2 * variants ? first : turn % variants;
          runs.add(
              () ->
                  run(script, variant, tier).equals(alone.get(variant))
                      ? ""
                      : "variant " + variant);
        }
        for (Future<String> difference : threads.invokeAll(runs)) {
          assertThat(difference.get()).isEmpty();
        }
      }
    } finally {
      threads.shutdownNow();
    }
  }

  @Test
  void aTextThatAnotherStateHasLoadedNeedsAsMuchMemory() {
    String text = "local t = {" + "1.5, 'a', ".repeat(4000) + "} return #t";
    String load = "local text = ... return select(2, loadstring(text, 'shared')) or 'loaded'";
    List<String> before = outcomesByLimit(load, text);
    try (Lua roomy = Lua.builder().sandbox().build()) {
      for (int round = 0; round < 3; round++) {
        roomy.load(load, "load.lua").call(text);
      }
    }

    assertThat(before).contains("loaded", "not enough memory");
    assertThat(outcomesByLimit(load, text)).isEqualTo(before);
  }

  private static List<String> outcomesByLimit(String load, String text) {
    List<String> outcomes = new ArrayList<>();
    for (long limit = 120_000; limit < 500_000; limit += 10_000) {
      try (Lua lua = Lua.builder().sandbox().maxMemory(limit).build()) {
        outcomes.add(lua.load(load, "load.lua").call(text).string(1));
      }
    }
    return outcomes;
  }

  @ParameterizedTest
  @ValueSource(strings = {"script", "text", "one state", "unlike states"})
  void warmCodeNeedsNoNewClassesAndHoldsNoState(String use) {
    assertThat(OwnJvm.output(List.of(), Server.class, use))
        .isEqualTo("compiled: true, new classes once warm: 0, states held: false\n");
  }

  @Test
  void aStateCompilesACallOfAFunctionThatOnlyAnotherStateHas() {
    LuaScript script =
        LuaScript.compile("if ... then return require('bit').tohex(1) end return 'none'", "a.lua");
    try (Lua first = Lua.builder().sandbox().tier(Tier.INTERPRETER).build();
        Lua second = Lua.builder().sandbox().tier(Tier.COMPILED).build()) {
      assertThat(first.run(script, true).string(1)).isEqualTo("00000001");
      assertThat(second.run(script).string(1)).isEqualTo("none");
    }
  }

  @Test
  void compiledCodeGoesWithItsScript() {
    assertThat(OwnJvm.output(List.of("-Xlog:class+unload"), Server.class, "dropped"))
        .containsPattern("unloading class dev.jlua.vm.jit.*Unit");
  }

  static final class Server {
    private static final ClassLoadingMXBean CLASSES = ManagementFactory.getClassLoadingMXBean();

    public static void main(String[] arguments) {
      System.out.println(serve(arguments[0]));
      System.gc();
    }

    private static String serve(String use) {
      // HotSpot loads this when it optimizes a method that returns one, which may be at any time.
      Stop.Reason.values();
      LuaScript script = LuaScript.compile(WORK, "work.lua");
      LuaBuilder builder = Lua.builder().sandbox().tier(Tier.COMPILED).profile();
      LuaScript loader = LuaScript.compile("loadstring(...)()", "load.lua");
      Lua reused = builder.build();
      long whenWarm = 0;
      String profile = "";
      Reference<Object> witness = null;
      for (int request = 0; request < 600; request++) {
        Lua lua = use.equals("one state") ? reused : builder.build();
        Object owned = new Object();
        lua.globals().set("owned", owned);
        witness = request == 1 ? new WeakReference<>(owned) : witness;
        try {
          if (use.equals("unlike states")) {
            lua.run(SET_UPS.get(request % SET_UPS.size()));
          }
          lua.run(use.equals("text") ? loader : script, WORK);
        } catch (LuaException expected) {
          // Some of the set-ups make the script fail.
        }
        profile = request % SET_UPS.size() == 0 ? lua.profile() : profile;
        whenWarm = request == 300 ? CLASSES.getTotalLoadedClassCount() : whenWarm;
      }
      long added = CLASSES.getTotalLoadedClassCount() - whenWarm;
      reused.collectGarbage();
      System.gc();
      Reference.reachabilityFence(script);
      return "compiled: "
          + profile.contains("compiled")
          + ", new classes once warm: "
          + added
          + ", states held: "
          + (witness.get() != null);
    }
  }
}
