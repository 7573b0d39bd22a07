package dev.jlua.suite.heap;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jlua.suite.fixture.Command;
import dev.jlua.suite.fixture.Project;
import dev.jlua.tools.jlua.Jlua;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each test has a JVM of its own, since a Flight Recorder that has started stays on. */
class FlightRecorderTest {
  private static final String CHURN =
      "for i = 1, 1e5 do t = {} end collectgarbage() local s = require('jlua.gc').stats()"
          + " io.stderr:write(s.cycles, ' ', s.pauses.count)";

  @TempDir Path folder;

  @Test
  void everyCycleAndPauseIsAnEvent() throws IOException {
    String option = "-XX:StartFlightRecording:filename=run.jfr,+dev.jlua.GcPause#threshold=0ms";
    String[] counts = jlua(option, CHURN + " os.exit()").run().orFail().err().split(" ");
    List<RecordedEvent> events = RecordingFile.readAllEvents(folder.resolve("run.jfr"));
    List<RecordedEvent> cycles = named("dev.jlua.GcCycle", events);
    assertThat(cycles).hasSize(Integer.parseInt(counts[0]));
    assertThat(cycles)
        .allMatch(cycle -> cycle.getLong("pauses") > 0)
        .anyMatch(cycle -> cycle.getLong("bytesAfter") < cycle.getLong("bytesBefore"));
    assertThat(named("dev.jlua.GcPause", events))
        .hasSize(Integer.parseInt(counts[1]))
        .extracting(pause -> pause.getString("cause"))
        .contains("step", "requested");
  }

  @Test
  void noToolIsLoadedUnlessItIsAskedFor() {
    assertThat(jlua("-Xlog:class+load", CHURN).run().orFail().out())
        .contains("dev.jlua.vm.gc.Collector")
        .doesNotContain(
            "vm.snapshot",
            "HeapFileWriter",
            "HeapProbe",
            "FlightEvents",
            "jdk.jfr.internal",
            "jackson");
  }

  @Test
  void aRuntimeWithoutTheRecorderCollectsAsWell() {
    assertThat(jlua("--limit-modules=java.base,java.management", CHURN).run().orFail().err())
        .matches("[1-9]\\d* \\d+");
  }

  private Command jlua(String option, String source) {
    return Command.of(Project.jvm(Jlua.class, option), "-e", source).in(folder);
  }

  private static List<RecordedEvent> named(String name, List<RecordedEvent> events) {
    return events.stream().filter(event -> event.getEventType().getName().equals(name)).toList();
  }
}
