package dev.jlua.vm.tooling;

import dev.jlua.Lua;
import dev.jlua.vm.gc.Cause;
import dev.jlua.vm.gc.Collector;
import dev.jlua.vm.gc.CollectorListener;
import dev.jlua.vm.gc.Pauses;
import dev.jlua.vm.gc.Phase;
import dev.jlua.vm.heap.Headers;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.walk.ObjectWalker;
import dev.jlua.vm.host.HostState;
import dev.jlua.vm.snapshot.Snapshotter;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;

/**
 * Watches a state's heap and collector. Its methods are for the thread that is in the state, or
 * that alone uses it; {@link #exclusively} makes sure of that.
 */
public final class HeapProbe {
  /** The most that a memory limit can be. */
  public static final long UNLIMITED = Heap.UNLIMITED;

  /** The phase in which no cycle is under way. A phase is an index into {@link #phaseNames}. */
  public static final int BETWEEN_CYCLES = Phase.PAUSE.ordinal();

  /** Is told what the collector does, from inside it: it must not use the state or throw. */
  public interface Observer {
    void pauseStarted();

    void phaseEnded(int phase);

    /** An emergency is a collection that a lack of memory has forced. */
    void pauseEnded(long nanoseconds, boolean wasEmergency);
  }

  /** How many objects have each colour. Dead ones have the white of before the atomic step. */
  public record ColorCount(long black, long gray, long white, long dead) {}

  /** How many pauses there have been, and their lengths in nanoseconds. */
  public record PauseTimes(long count, long total, long median, long percentile99, long longest) {}

  private final HostState state;
  private final Heap heap;
  private final Collector collector;

  public HeapProbe(Lua lua) {
    state = CommandState.insides().stateOf(lua);
    heap = state.machine.vm.heap;
    collector = state.machine.vm.collector;
  }

  public static List<String> phaseNames() {
    return Arrays.stream(Phase.values()).map(HeapProbe::nameOf).toList();
  }

  /**
   * Does some work inside the state, which throws if that is closed or has another thread in it.
   */
  public <T> T exclusively(Supplier<T> work) {
    return state.perform(work);
  }

  /** From now on, records which line makes each object. */
  public void trackAllocations() {
    Snapshotter.of(state.machine.vm).trackAllocations();
  }

  /** Collects all garbage, without running finalizers, and writes what is left. */
  public void writeSnapshot(OutputStream out) throws IOException {
    Snapshotter.of(state.machine.vm).writeSnapshot(out);
  }

  /** Adds an observer for the rest of the state's life. */
  public void observe(Observer observer) {
    collector.addListener(
        new CollectorListener() {
          @Override
          public void pauseStarted(Cause cause) {
            observer.pauseStarted();
          }

          @Override
          public void phaseChanged(Phase from, Phase to) {
            observer.phaseEnded(from.ordinal());
          }

          @Override
          public void pauseEnded(Cause cause, long nanoseconds) {
            observer.pauseEnded(nanoseconds, cause == Cause.EMERGENCY);
          }
        });
  }

  /** Has the collector do as much work as the allocation of so many bytes would cause. */
  public void step(long bytes) {
    collector.step(bytes);
  }

  public String modeName() {
    return nameOf(collector.mode());
  }

  public int phase() {
    return collector.phase().ordinal();
  }

  public long cycles() {
    return collector.cycles();
  }

  public long bytesInUse() {
    return heap.bytesInUse();
  }

  public long heldBytes() {
    return heap.heldBytes();
  }

  public long peakBytes() {
    return heap.peakBytes();
  }

  public long limit() {
    return heap.limit();
  }

  public PauseTimes pauseTimes() {
    Pauses pauses = collector.statistics().pauses();
    return new PauseTimes(
        pauses.count(),
        pauses.totalNanos(),
        pauses.percentileNanos(50),
        pauses.percentileNanos(99),
        pauses.maxNanos());
  }

  /** Walks the whole heap, since the collector keeps no such counters. */
  public ColorCount countColors() {
    int colors = Headers.WHITES | Headers.BLACK;
    long[] counts = new long[colors + 1];
    ObjectWalker.forEachObject(heap, object -> counts[Headers.flags(heap, object) & colors]++);
    int white = heap.currentWhite();
    return new ColorCount(
        counts[Headers.BLACK], counts[0], counts[white], counts[white ^ Headers.WHITES]);
  }

  private static String nameOf(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }
}
