package dev.jlua.suite.tiers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jlua.suite.fixture.Command;
import dev.jlua.suite.fixture.Fixtures;
import dev.jlua.suite.fixture.InProcess;
import dev.jlua.suite.fixture.Outcome;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What optimized code leaves out, as {@code --print-ir} tells, and that no program can tell. */
class OptimizerTest {
  private static final String POINTS =
      """
      local Point = {}
      Point.__index = Point
      local function point(x, y) return setmetatable({x = x, y = y}, Point) end
      function Point.__add(p, q) return point(p.x + q.x, p.y + q.y) end
      function Point:sum() return self.x + self.y end
      local function last(...) return (select(2, ...)) end
      local function upTo(limit, n) if n < limit then return n + 1 end end
      local function adder(n) return function(x) return x + n end end
      local addTwo, addThree = adder(2), adder(3)
      """;

  @TempDir Path work;

  private Outcome run(String script, String... options) {
    return InProcess.jlua(work, List.of(options), "-e", script);
  }

  /**
   * Returns the last unit of the function that has the given body. Its call has an open list, so it
   * is not inlined itself.
   */
  private String optimized(String body) {
    String script =
        POINTS
            + "local count = 0 local function f()\ncount = count + 1 local i = count "
            + body
            + " end\nfor i = 1, 500 do f(unpack({})) for _ = 1, i % 2 do end end";
    String listing = run(script, InProcess.HASTY, "--print-ir").orFail().err();
    String unit =
        listing.substring(listing.lastIndexOf("function from (command line):11, optimized"));
    return unit.substring(0, unit.indexOf("\n\n"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "local n = point(i, 1):sum() return n",
        "local n = (i % 2 == 0 and addTwo or addThree)(i) return n",
        "local n = 0 for k in upTo, 3, 0 do n = n + k end return n",
        "local n = (point(i, 1) + point(2, i)).x return n",
        "local ok, n = pcall(addTwo, i) return n",
        "local n = last(1, i, 3) return n"
      })
  void callsAreInlinedAndWriteNoFrameAndNoTable(String body) {
    assertThat(optimized(body))
        .contains(" step ")
        .doesNotContain("= call", "tail_call", "store_frame", "write ", "copy_varargs");
  }

  @Test
  void aTableThatEscapesIsWritten() {
    assertThat(optimized("kept = point(i, 1)")).contains("write ", "finish ");
  }

  @Test
  void aClosureThatDoesNotEscapeUsesItsMakersRegisters() {
    assertThat(optimized("local n = 0 local function add(k) n = n + k end add(i) add(2) return n"))
        .contains("reserve_closure")
        .doesNotContain("= call", "is_function")
        .containsOnlyOnce("set_upvalue");
  }

  @Test
  void aClosureThatEscapesIsMade() {
    assertThat(optimized("local function get() return i end kept = get return get() + 1"))
        .contains("try_closure")
        .doesNotContain("reserve_closure");
  }

  @Test
  void aLoopLooksUpAFieldOnce() {
    String unit =
        optimized(
            "local n = 0 for k = 1, 9 do n = n + #Point + type(Point.__index):len() end return n");

    assertThat(unit.substring(0, unit.indexOf("a loop:"))).contains("load_field");
    assertThat(unit.substring(unit.indexOf("a loop:"))).doesNotContain("load_field");
  }

  @Test
  void collectionsFallAtTheSamePointsThoughObjectsAreNotWritten() {
    String script =
        POINTS
            + """
            local weak, total = setmetatable({}, {__mode = "v"}), 0
            local function f(i)
              local p = point(i, 1)
              local function add(n) p = point(p.x + n, 2) end
              add(i)
              local sum = p:sum() + (point(i, 1) + point(2, i)):sum()
              return sum
            end
            for i = 1, 30000 do
              total = total + f(i)
              if not weak[1] then weak[1] = {} print(i, collectgarbage("count"), weak[1]) end
            end
            print(total)""";

    for (String mode : List.of("incremental", "generational")) {
      String expected = run(script, "--tier", "interpreter", "--gc", mode).orFail().out();

      assertThat(expected.lines()).hasSizeGreaterThan(10);
      assertThat(run(script, InProcess.HASTY, "--gc", mode).out()).isEqualTo(expected);
      assertThat(run(script, InProcess.HASTY_SHARED, "--gc", mode).out()).isEqualTo(expected);
    }
  }

  @Test
  void aFieldComesBackThoughACollectionHasBuriedItsKey() {
    String script =
"""
local holder, total = {slot = nil, other = 0}, 0
local function refill(n) if not holder.slot then holder.slot = {n} end end
for i = 1, 2000 do refill(i) total = total + holder.slot[1] holder.slot = nil end
print(total)""";

    assertThat(run(script, InProcess.HASTY, "--gc-stress=full").orFail().out())
        .isEqualTo("2001000\n");
  }

  @Test
  void theItemsOfALongListAreReadAndWrittenInLine() {
    String script =
        """
        local list, sum = {}, 0
        for i = 1, 1100000 do list[i] = i end
        local function bump(i) list[i] = list[i] + 1 end
        local function clear(i, value) list[i] = value end
        local function add(i) sum = sum + (list[i] or -1) end
        for i = 1100000, 1, -7 do bump(i) end
        for i = 1100000, 1040000, -1 do clear(i, i > 1090000 and 0 or nil) end
        for i = 1100000, 1, -3 do add(i) end
        local count = 0
        for _ in pairs(list) do count = count + 1 end
        print(sum, count)""";

    Outcome optimized = run(script, InProcess.HASTY, "--print-ir").orFail();

    assertThat(optimized.out()).isEqualTo(Command.of(Fixtures.lua(), "-e", script).run().out());
    assertThat(optimized.err()).contains("item_address");
  }

  @Test
  void theStepLimitStopsAtTheSameInlinedCall() {
    String script =
        POINTS
            + "for i = 1, 1e4 do io.write((point(i, 1) + point(2, i)):sum() + last(1, addTwo(i)), ' ') end";

    for (int steps = 3000; steps < 3009; steps++) {
      String limit = String.valueOf(steps);
      Outcome expected = run(script, "--tier", "interpreter", "--max-steps", limit);

      assertThat(expected.err()).contains("step limit exceeded");
      assertThat(run(script, InProcess.HASTY, "--max-steps", limit)).isEqualTo(expected);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "local function f() depth = depth + 1 return 1 + (function() return 1 + f() end)() end",
        "local t = {} local function f() depth = depth + 1 return 1 + t.x end setmetatable(t, {__index = function() return 1 + f() end})",
        "local function f() depth = depth + 1 local ok, n = pcall(f) if not ok then error(n, 0) end return n end"
      })
  void inlinedCallsOverflowAtTheSameDepth(String function) {
    String script = function + " for _ = 1, 4 do depth = 0 print(pcall(f)) print(depth) end";

    assertThat(run(script, InProcess.HASTY))
        .isEqualTo(run(script, "--tier", "interpreter").orFail());
  }
}
