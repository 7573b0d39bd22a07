package dev.jlua.vm.gc;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the heap holds of the JVM's memory when a few objects survive many. */
class SparseMemoryTest {
  private static final long MEGABYTE = 1 << 20;

  /** Makes 50 MB of some object, and keeps one in 20,000. */
  private static final String SPIKE =
      """
      local function make(i) return %s end
      kept = {}
      local groups = {}
      for i = 1, 7e5 do
        if i %% 1000 == 1 then groups[#groups + 1] = {} end
        table.insert(groups[#groups], make(i))
        if i %% 20011 == 0 then kept[i] = groups[#groups][#groups[#groups]] end
      end
      """;

  private static final String TABLES = SPIKE.formatted("{i, x = i}");
  private static final String STRINGS = SPIKE.formatted("('x'):rep(50) .. i");

  private final TestState state = new TestState();

  SparseMemoryTest() {
    state.heap.setPoisoning(true);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void sparseSegmentsAreMergedUnderRunningCode(boolean isCompiled) {
    if (isCompiled) {
      state.compileEverything();
    }
    state.run(TABLES);
    assertThat(state.heap.heldBytes()).isGreaterThan(50 * MEGABYTE);

    state.run(
        """
        for pass = 1, 1e5 do
          for i, object in pairs(kept) do
            assert(object[1] == i and object.x == i + pass - 1)
            object.x, recent = i + pass, {i}
          end
        end
        """);

    state.collector.verify();
    assertThat(state.heap.heldBytes()).isLessThan(16 * MEGABYTE);
  }

  @Test
  void packedPagesOfStringsKeepTheirTextAndAreFilledAgain() {
    state.run(STRINGS);
    assertThat(state.heap.heldBytes()).isGreaterThan(50 * MEGABYTE);
    state.run("collectgarbage() first = kept");
    assertThat(state.heap.heldBytes()).isLessThan(10 * MEGABYTE);

    state.run(STRINGS);
    state.run("collectgarbage()");

    state.run(
        "for i, text in pairs(first) do assert(text == ('x'):rep(50) .. i and text == kept[i]) end");
    state.collector.verify();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 30, 50, 400})
  void manyStringsLieInFewArraysWhichGoWhenTheStringsDo(int length) {
    state.run("prefix, count = ('x'):rep(%d), 6e7 / (%<d + 40)".formatted(length));
    state.run("all = {} for i = 1, count do all[i] = prefix .. i end");

    long inSmallArrays =
        Stream.of(state.heap.byteSegments)
            .filter(bytes -> bytes != null && bytes.length < 2 * MEGABYTE)
            .mapToLong(bytes -> bytes.length)
            .sum();
    assertThat(inSmallArrays).isLessThan(5 * MEGABYTE);
    state.collector.verify();

    state.run(
        """
        kept = {}
        for i = 1, count do
          assert(all[i] == prefix .. i)
          if i % 50021 == 0 or i % math.floor(count / 5) < count / 300 then kept[i] = all[i] end
        end
        all = nil
        for _ = 1, 8 do collectgarbage() end
        """);

    state.collector.verify();
    assertThat(state.heap.heldBytes()).isLessThan(16 * MEGABYTE);
    state.run(
        "for i = 1, count / 2 do local text = prefix .. i assert((kept[i] or text) == text) end");
    state.run("for i, text in pairs(kept) do assert(text == prefix .. i) end");
    state.collector.verify();
  }

  @Test
  void aScriptThatPinsEveryPageIsRefusedAtWhatItHolds() {
    state.heap.setLimit(8 * MEGABYTE);

    String error =
        state.attempt(
            """
            kept = {}
            for size = 5, 64 do
              local make = loadstring("return {" .. ("0,"):rep(size - 4) .. "}")
              local all = {}
              for i = 1, 4e5 / size do all[i] = make() end
              for i = 1, #all, math.floor(2000 / size) do kept[#kept + 1] = all[i] end
            end
            """);

    assertThat(error).isEqualTo("not enough memory");
    assertThat(state.heap.peakBytes()).isLessThanOrEqualTo(8 * MEGABYTE);
    assertThat(state.heap.heldBytes()).isBetween(12 * MEGABYTE, 18 * MEGABYTE);
    state.run("kept = nil collectgarbage() local text = ('x'):rep(6e6)");
    state.collector.verify();
  }

  @Test
  void aProgramWithMostOfItsLimitAliveRunsThoughItsObjectsChange() {
    state.heap.setLimit(16 * MEGABYTE);

    state.run(
        """
        local makers = {
          function(i) return {i, i} end, function(i) return "name " .. i end,
          function(i) return ("x"):rep(i % 900) .. i end, function(i) return function() return i end end,
          function(i) return {("x"):rep(i % 60) .. i, x = {}} end, function() return coroutine.create(function() end) end}
        local groups, serial, alive = {}, 0, 0
        for _, make in ipairs(makers) do
          for _ = 1, 300 do
            local group = {size = -collectgarbage("count")}
            collectgarbage("stop")
            while group.size + collectgarbage("count") < 50 and #group < 2000 do
              serial = serial + 1
              group[#group + 1] = make(serial)
            end
            collectgarbage("restart")
            groups[math.random(225)] = group
          end
          collectgarbage()
          alive = math.max(alive, collectgarbage("count"))
        end
        assert(alive > 0.7 * 16384, alive)
        """);

    state.collector.verify();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "local text = '' for i = 1, 3000 do text = ('x'):rep(2e5) .. i .. ('y'):rep(i * 50) end",
        "for _ = 1, 300 do local items = {} for i = 1, 1e5 do items[i] = i end end",
        "for i = 1, 1e6 do coroutine.wrap(function(value) coroutine.yield(value) end)(i) end"
      })
  void largeArraysAndStacksAreReused(String program) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();

    state.run(program);

    assertThat(threads.getCurrentThreadAllocatedBytes() - before)
        .isLessThan(state.heap.freedBytes() / 5);
    state.collector.verify();
  }
}
