package dev.jlua.suite.library;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jlua.Lua;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.Test;

/** {@code os.clock} belongs to the state, whichever thread runs it. */
class ClockTest {
  @Test
  void itGoesForwardWhenTheStateChangesThread() throws Exception {
    String code = "for _ = 1, 1e5 do end return os.clock()";
    List<Double> readings = new ArrayList<>();
    ExecutorService lasting = Executors.newSingleThreadExecutor();
    try (Lua lua = Lua.builder().build()) {
      Runnable read = () -> readings.add((Double) lua.run(code).get(1));
      lua.run("local start = os.clock() repeat until os.clock() - start > 0.05");
      for (int round = 0; round < 3; round++) {
        read.run();
        lasting.submit(read).get();
        Thread passing = new Thread(read);
        passing.start();
        passing.join();
      }
    } finally {
      lasting.shutdown();
    }
    assertThat(readings).hasSize(9).isSorted().doesNotHaveDuplicates();
  }
}
