package dev.jlua;

import dev.jlua.vm.gc.Pauses;
import dev.jlua.vm.gc.Statistics;
import dev.jlua.vm.interpreter.Vm;
import java.time.Duration;
import java.util.Locale;

/** What a state had used at one moment, since it was made. */
public final class LuaStatistics {
  private final long steps;
  private final long bytesInUse;
  private final long heldBytes;
  private final long peakBytes;
  private final long allocations;
  private final long frees;
  private final long cycles;
  private final long pauses;
  private final long totalPause;
  private final long longestPause;

  LuaStatistics(Vm vm) {
    Statistics collector = vm.collector.statistics();
    Pauses waits = collector.pauses();
    steps = vm.safepoints.stepsUsed();
    bytesInUse = vm.heap.bytesInUse();
    heldBytes = vm.heap.heldBytes();
    peakBytes = vm.heap.peakBytes();
    allocations = collector.allocations();
    frees = collector.frees();
    cycles = collector.cycles();
    pauses = waits.count();
    totalPause = waits.totalNanos();
    longestPause = waits.maxNanos();
  }

  /** Returns the {@linkplain LuaBuilder#maxSteps steps} of all calls together. */
  public long steps() {
    return steps;
  }

  /** Returns the bytes that count against the memory limit, uncollected garbage included. */
  public long bytesInUse() {
    return bytesInUse;
  }

  /**
   * Returns about what the JVM holds for those bytes, with the unused room in the arrays of the
   * heap.
   */
  public long heldBytes() {
    return heldBytes;
  }

  /** Returns the most bytes that were ever in use. */
  public long peakBytes() {
    return peakBytes;
  }

  /** Returns how many objects have been made. */
  public long allocations() {
    return allocations;
  }

  /** Returns how many objects have been freed. */
  public long frees() {
    return frees;
  }

  /** Returns how many cycles the collector has ended, minor ones included. */
  public long cycles() {
    return cycles;
  }

  /** Returns how often scripts have waited for the collector. */
  public long pauses() {
    return pauses;
  }

  /** Returns the time of all pauses together. */
  public Duration totalPause() {
    return Duration.ofNanos(totalPause);
  }

  /** Returns the time of the longest pause. */
  public Duration longestPause() {
    return Duration.ofNanos(longestPause);
  }

  /** Returns the main figures, for a log. */
  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "%d steps, %d bytes (%d at peak, %d held), %d cycles, longest pause %.3f ms",
        steps,
        bytesInUse,
        peakBytes,
        heldBytes,
        cycles,
        longestPause / 1e6);
  }
}
