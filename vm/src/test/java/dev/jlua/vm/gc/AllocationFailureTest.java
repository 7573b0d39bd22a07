package dev.jlua.vm.gc;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.value.HeapExhausted;
import dev.jlua.vm.interpreter.Extension;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Fails a script's Nth allocation, for every N, and checks each time that the state is whole.
 * {@code -Djlua.allocationScripts=FOLDER} does so for the first allocations of other scripts.
 */
class AllocationFailureTest {
  private static final String OTHER_SCRIPTS = System.getProperty("jlua.allocationScripts");
  private static final int MOST_IN_OTHER_SCRIPTS = 400;

  private static final String STILL_WORKS =
      """
      local words = {}
      for word in coroutine.wrap(function() for i = 1, 3 do coroutine.yield("w" .. i) end end) do
        words[#words + 1] = word
      end
      if ("%s,%s,%s"):format(words[1], words[2], words[3]) ~= "w1,w2,w3" then error("wrong") end
      """;

  static List<Path> scripts() throws Exception {
    Path folder =
        OTHER_SCRIPTS != null
            ? Path.of(OTHER_SCRIPTS).toAbsolutePath()
            : Path.of(AllocationFailureTest.class.getResource("/allocating").toURI());
    try (Stream<Path> files = Files.walk(folder)) {
      return files.filter(file -> file.toString().endsWith(".lua")).sorted().toList();
    }
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("scripts")
  void theStateIsWholeWhicheverAllocationFails(Path script) throws IOException {
    String source = Files.readString(script, ISO_8859_1);
    int last = OTHER_SCRIPTS == null ? Integer.MAX_VALUE : MOST_IN_OTHER_SCRIPTS;
    int number = 1;
    try {
      while (number <= last
          && fails(script, source, number, false)
          && fails(script, source, number, true)) {
        number++;
      }
    } catch (AssertionError | RuntimeException fault) {
      throw new AssertionError("allocation " + number + " of " + script.getFileName(), fault);
    }
    assertThat(number).isGreaterThan(OTHER_SCRIPTS == null ? 30 : 1);
  }

  /** Returns false if the script ends before that allocation. */
  private static boolean fails(Path script, String source, int number, boolean staysFull) {
    TestState state = new TestState(script.getParent(), Extension.values());
    if (number % 7 == 0) {
      state.compileEverything();
    }
    state.heap.setPoisoning(true);
    state.collector.setMode(Mode.values()[number % 2]);
    Failure failure = new Failure(state, number, staysFull);
    String error = state.attempt(source);
    failure.disarm();

    assertThat(state.heap.pinMark()).as("pinned values").isZero();
    assertThat(state.vm.buffer.size()).as("bytes left in the buffer").isZero();
    assertThat(state.vm.thread()).isSameAs(state.vm.mainThread());
    assertThat(state.vm.thread().depth()).isEqualTo(1);
    state.collector.verify();
    state.collector.collect();
    state.collector.verify();
    if (OTHER_SCRIPTS == null) {
      if (error != null) {
        assertThat(failure.hasStruck()).as(error).isTrue();
        assertThat(error).endsWith("not enough memory");
      }
      state.run(number % 16 == 0 ? source : STILL_WORKS);
    }
    return failure.hasStruck();
  }

  /** Sees every allocation, makes a small step at each, and refuses one or all from it on. */
  private static final class Failure {
    private final TestState state;
    private final boolean staysFull;
    private int allocationsLeft;

    Failure(TestState state, int number, boolean staysFull) {
      this.state = state;
      this.staysFull = staysFull;
      this.allocationsLeft = number;
      state.intercept(call -> !call.equals("allowanceSpent") || allocate());
      state.collector.addListener(
          new CollectorListener() {
            @Override
            public void pauseEnded(Cause cause, long nanoseconds) {
              if (!hasStruck()) {
                state.heap.allowNothing();
              }
            }
          });
      state.heap.allowNothing();
    }

    private boolean allocate() {
      if (--allocationsLeft > 0) {
        state.collector.step(128);
        return false;
      }
      if (allocationsLeft < 0) {
        return true;
      }
      if (staysFull) {
        state.heap.setLimit(1);
        return false;
      }
      state.collector.collectInEmergency();
      throw new HeapExhausted();
    }

    boolean hasStruck() {
      return allocationsLeft <= 0;
    }

    void disarm() {
      state.heap.attach(state.collector);
      state.heap.setLimit(Heap.UNLIMITED);
    }
  }
}
