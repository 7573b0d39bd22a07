package dev.jlua.vm.gc;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A deep stack is traced in slices, and whatever changes behind the slices is traced again. */
class DeepStackTest {
  private final TestState state = new TestState();

  @ParameterizedTest
  @ValueSource(strings = {"descend(8000)", "coroutine.wrap(descend)(8000)"})
  void noStepTracesAllOfIt(String start) {
    state.run(
        """
        local function descend(depth)
          local a, b, c, d, e, f, g, h = "a", "b", "c", "d", "e", "f", "g", "h"
          if depth > 0 then return descend(depth - 1) or a end
          collectgarbage()
          steps = 0
          repeat steps = steps + 1 until collectgarbage("step", 0)
        end
        collectgarbage()
        shallow = 0
        repeat shallow = shallow + 1 until collectgarbage("step", 0)
        """
            + start);

    assertThat(state.attempt("assert(steps > shallow + 30, steps - shallow)")).isNull();
  }

  /** The walk goes up and down, and at each turn gives a variable far below a new object. */
  @ParameterizedTest
  @CsvSource({
    "INCREMENTAL, false, held = value",
    "INCREMENTAL, true, held = value",
    "GENERATIONAL, true, held = value",
    "INCREMENTAL, false, 'debug.setlocal(top - depth + 2, 2, value)'"
  })
  void whatChangesBehindTheSlicesStaysAlive(Mode mode, boolean isCompiled, String store) {
    if (isCompiled) {
      state.compileEverything();
    }
    state.collector.setMode(mode);
    state.collector.setStress(Stress.STEP);

    state.run(
        """
        local setters, turns, top = {}, 0, 1500
        local function walk(depth)
          local held, a, b, c, d, e, f = {depth}
          setters[depth] = function(value) %s end
          while turns < 400 do
            if depth < top then
              walk(depth + 1)
              assert(held[1] == depth)
              held = {depth}
            elseif depth > top then
              return
            else
              local far = math.random(depth - 1)
              setters[far]({far})
              for _ = 1, 100 do a = {} end
              turns, top = turns + 1, math.random(900, 1500)
            end
          end
        end
        coroutine.wrap(walk)(1)
        """
            .formatted(store));

    assertThat(state.collector.cycles()).isGreaterThan(5);
  }
}
