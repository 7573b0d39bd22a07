package dev.jlua.vm.gc;

import dev.jlua.vm.heap.Heap;
import java.util.Locale;
import jdk.jfr.Category;
import jdk.jfr.DataAmount;
import jdk.jfr.Description;
import jdk.jfr.Event;
import jdk.jfr.Label;
import jdk.jfr.Name;
import jdk.jfr.StackTrace;
import jdk.jfr.Threshold;
import jdk.jfr.Timespan;

/**
 * Reports cycles and pauses to the JDK Flight Recorder. Loading an event class takes tens of
 * milliseconds, so the collector makes this listener only once the recorder is in use.
 */
final class FlightEvents implements CollectorListener {
  @Name("dev.jlua.GcCycle")
  @Label("Lua Collector Cycle")
  @Description("From the start of marking to the end of the sweep; the program runs in between")
  @Category({"jlua", "Collector"})
  @StackTrace(false)
  static final class CycleEvent extends Event {
    @Label("State")
    int state;

    @Label("Cycle")
    long cycle;

    @Label("Minor")
    boolean minor;

    @Label("Heap Before")
    @DataAmount
    long bytesBefore;

    @Label("Heap After")
    @DataAmount
    long bytesAfter;

    @Label("Pauses")
    long pauses;

    @Label("Sum of Pauses")
    @Timespan
    long sumOfPauses;

    @Label("Longest Pause")
    @Timespan
    long longestPause;
  }

  /** A busy state pauses many thousand times a second, which would crowd out other events. */
  @Name("dev.jlua.GcPause")
  @Label("Lua Collector Pause")
  @Description("The program waits for the collector")
  @Category({"jlua", "Collector"})
  @StackTrace(false)
  @Threshold("100 us")
  static final class PauseEvent extends Event {
    @Label("State")
    int state;

    @Label("Cause")
    String cause = "";

    @Label("Phase at Start")
    String phase = "";

    @Label("Heap After")
    @DataAmount
    long bytesAfter;
  }

  private final Heap heap;
  private final Collector collector;
  private final int state;
  private CycleEvent cycle = new CycleEvent();
  private boolean hasEnded;
  private PauseEvent pause = new PauseEvent();
  private Phase phaseAtStart = Phase.PAUSE;

  FlightEvents(Heap heap, Collector collector) {
    this.heap = heap;
    this.collector = collector;
    this.state = System.identityHashCode(collector);
  }

  @Override
  public void pauseStarted(Cause cause) {
    phaseAtStart = collector.phase();
    pause = new PauseEvent();
    pause.begin();
  }

  @Override
  public void phaseChanged(Phase from, Phase to) {
    if (from == Phase.PAUSE) {
      commitEndedCycle();
      cycle = new CycleEvent();
      cycle.bytesBefore = heap.bytesInUse();
      cycle.begin();
    }
  }

  @Override
  public void cycleEnded(boolean wasMinor) {
    cycle.end();
    cycle.state = state;
    cycle.cycle = collector.cycles();
    cycle.minor = wasMinor;
    cycle.bytesAfter = heap.bytesInUse();
    hasEnded = true;
  }

  @Override
  public void pauseEnded(Cause cause, long nanoseconds) {
    pause.end();
    if (pause.shouldCommit()) {
      pause.state = state;
      pause.cause = cause.name().toLowerCase(Locale.ROOT);
      pause.phase = phaseAtStart.name().toLowerCase(Locale.ROOT);
      pause.bytesAfter = heap.bytesInUse();
      pause.commit();
    }
    cycle.pauses++;
    cycle.sumOfPauses += nanoseconds;
    cycle.longestPause = Math.max(cycle.longestPause, nanoseconds);
    commitEndedCycle();
  }

  /** An ended cycle waits for the length of its last pause, unless another starts in that pause. */
  private void commitEndedCycle() {
    if (hasEnded) {
      hasEnded = false;
      cycle.commit();
    }
  }
}
