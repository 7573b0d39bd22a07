package dev.jlua.vm.gc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jlua.vm.heap.table.LargeTables;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Tables that grow and shrink in slices, while the collector works and the verifier looks on. */
class LargeTableTest {
  /**
   * {@code churn} changes {@code big} at random, and {@code check} compares it with small tables.
   */
  private static final String MODEL =
      """
      local ids, keys, values, seed = 200000, {}, {}, 1
      for group = 0, ids / 1000 do keys[group], values[group] = {}, {} end
      local function random(limit) seed = seed * 16807 % 2147483647 return seed % limit end
      local function keyOf(id)
        local group = keys[(id - id % 1000) / 1000]
        local kind = id % 8
        group[id % 1000] = group[id % 1000]
          or kind == 0 and {} or kind == 1 and "key " .. id or kind == 2 and id + 0.5 or kind == 3 and -id
          or (id - kind) / 2 + kind - 3
        return group[id % 1000]
      end
      function churn(count, percentKept)
        for _ = 1, count do
          local id = random(ids)
          local value = random(100) < percentKept and {id} or nil
          big[keyOf(id)], values[(id - id % 1000) / 1000][id % 1000] = value, value
        end
      end
      function check()
        local count = 0
        for group, own in pairs(keys) do
          for place, key in pairs(own) do
            assert(big[key] == values[group][place])
            count = count + (big[key] and 1 or 0)
          end
        end
        for key, value in pairs(big) do
          assert(keyOf(value[1]) == key)
          count = count - 1
        end
        assert(count == 0)
        assert((#big == 0 or big[#big]) and not big[#big + 1])
      end
      """;

  private final TestState state = new TestState();

  private boolean isLarge() {
    return LargeTables.isLarge(state.heap, state.global("big"));
  }

  private long kilobytesAlive() {
    state.collector.collect();
    state.collector.verify();
    return state.heap.bytesInUse() >> 10;
  }

  @ParameterizedTest
  @CsvSource({"INCREMENTAL, ''", "GENERATIONAL, ''", "INCREMENTAL, kv", "GENERATIONAL, k"})
  void randomChangesAgreeWithAModel(Mode mode, String weakness) {
    state.heap.setPoisoning(true);
    state.collector.setMode(mode);
    state.collector.pacer().setPause(100);
    state.run("big = setmetatable({}, {__mode = '" + weakness + "'}) " + MODEL);
    boolean wasLarge = false;

    for (int percentKept : new int[] {100, 100, 100, 90, 90, 90, 50, 10, 2, 2}) {
      state.run("churn(70000, " + percentKept + ")");
      state.collector.verify();
      state.run("check()");
      wasLarge |= isLarge();
    }

    assertThat(wasLarge).isTrue();
  }

  @ParameterizedTest
  @EnumSource(Mode.class)
  void entriesThatMoveWhileTheTableIsTracedStayAlive(Mode mode) {
    state.heap.setPoisoning(true);
    state.collector.setMode(mode);
    state.run("big = {} for i = 1, 65536 do big[i + 0.5] = {i} end");
    state.run("n = 0 function change() n = n + 1 big[n + 0.5], big[-n] = nil, {n} end");

    for (int change = 1; change <= 30_000; change++) {
      state.call("change");
      state.smallStep();
      if (change % 1000 == 0) {
        state.collector.verify();
      }
    }

    state.run("for key, value in pairs(big) do assert(value[1] == math.floor(math.abs(key))) end");
  }

  @Test
  void aListGrowsPastItsArrayAndKeepsItsOrderAndLength() {
    state.run(
        """
        big = {name = "list"}
        for i = 1, 1200000 do big[#big + 1] = i end
        for _ = 1, 5000 do table.remove(big) end
        table.insert(big, 1100000, 1100000)
        assert(table.remove(big, 1100000) == 1100000 and #big == 1195000 and big.name == "list")
        local count = 0
        for key, value in pairs(big) do
          count = count + 1
          assert(key == count and value == count or key == "name")
        end
        for _ in ipairs(big) do count = count - 1 end
        assert(count == 1)
        """);

    assertThat(isLarge()).isTrue();
    assertThat(kilobytesAlive()).isLessThan(1_200_000 * 8 / 1024 + 200);
  }

  @Test
  void aListThatIsFilledBackwardsEndsInAnArray() {
    state.run("big = {} for i = 400000, 1, -1 do big[i] = i end assert(#big == 400000)");

    assertThat(isLarge()).isFalse();
    assertThat(kilobytesAlive()).isLessThan(4200);
  }

  @Test
  void aLongQueueLeavesNothingBehind() {
    state.run("big = {} for i = 1, 1100000 do big[i] = i end");
    long atStart = kilobytesAlive();

    state.run("for i = 1100001, 5e6 do big[i], big[i - 1100000] = i, nil end");

    assertThat(kilobytesAlive()).isLessThan(2 * atStart);
  }

  @Test
  void anEmptiedTableShrinksAsNewKeysCome() {
    state.run(
        "big = {} for i = 1, 300000 do big[-i] = i end for key in pairs(big) do big[key] = nil end");
    assertThat(kilobytesAlive()).isGreaterThan(9000);

    state.run("for i = 1, 60000 do big[i + 0.5], big[i - 0.5] = i, nil end");

    assertThat(isLarge()).isFalse();
    assertThat(kilobytesAlive()).isLessThan(2000);
  }

  @Test
  void aTraversalGoesOnFromAKeyThatWasRemovedAndCollected() {
    state.run(
        """
        for _, size in ipairs{66000, 90000} do
          big = {}
          for i = 1, size do big[{}] = i end
          local count = 0
          for key in pairs(big) do
            big[key], count = nil, count + 1
            if count % 10000 == 0 then collectgarbage() end
          end
          assert(count == size and next(big) == nil)
        end
        """);

    assertThat(isLarge()).isTrue();
  }

  @Test
  void aWeakOneLosesItsDeadEntries() {
    state.run(
        """
        big, kept = setmetatable({}, {__mode = "v"}), {}
        for i = 1, 100000 do kept[i] = {} big[i + 0.5], big[i] = kept[i], kept[i] end
        kept = {kept[99999]}
        collectgarbage()
        assert(next(big) == 99999 and next(big, 99999) == 99999.5 and next(big, 99999.5) == nil)
        """);

    assertThat(isLarge()).isTrue();
  }

  @Test
  void bothZerosAreOneKeyAndMetamethodsStillApply() {
    state.run(
        """
        local zero = 0
        big = {[-zero] = "zero"}
        for i = 1, 80000 do big[i + 0.5] = i end
        assert(big[zero] == "zero" and not pcall(function() big[0 / 0] = 1 end))
        big.__index = {inherited = true}
        local heir = setmetatable({}, big)
        assert(heir.inherited)
        big.__index = nil
        assert(not heir.inherited)
        setmetatable(big, {__index = function() return "absent" end, __newindex = function() end})
        big.new, big[1.5] = 1, 2
        assert(big.new == "absent" and big[1.5] == 2)
        """);

    assertThat(isLarge()).isTrue();
  }
}
