package dev.jlua.vm.gc;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.value.Kind;
import dev.jlua.vm.heap.walk.ObjectWalker;
import dev.jlua.vm.heap.walk.Sweeper;
import java.util.EnumSet;
import java.util.List;

/**
 * What the collector has done so far. Allocation keeps no counters: objects are counted from the
 * pages when someone asks, and include the dead that are not yet swept.
 */
public final class Statistics {
  /** The kinds that are objects. */
  public static final List<Kind> KINDS = List.copyOf(EnumSet.complementOf(EnumSet.of(Kind.PART)));

  long cycles;
  long minorCycles;
  long emergencies;
  long forwardBarrierHits;
  long backwardBarrierHits;

  private final Heap heap;
  private final Sweeper sweeper;
  private final Pauses pauses = new Pauses();

  Statistics(Heap heap, Sweeper sweeper) {
    this.heap = heap;
    this.sweeper = sweeper;
  }

  /** Returns how many cycles have ended, minor ones included. */
  public long cycles() {
    return cycles;
  }

  public long minorCycles() {
    return minorCycles;
  }

  public long emergencies() {
    return emergencies;
  }

  /** Returns how often a store has had its value marked. */
  public long forwardBarrierHits() {
    return forwardBarrierHits;
  }

  /** Returns how often a store or a resume has made a black object gray again. */
  public long backwardBarrierHits() {
    return backwardBarrierHits;
  }

  public long barrierHits() {
    return forwardBarrierHits + backwardBarrierHits;
  }

  public Pauses pauses() {
    return pauses;
  }

  /** Returns how many objects have ever been made. */
  public long allocations() {
    long count = frees();
    for (Kind kind : Kind.values()) {
      count += objects(kind);
    }
    return count;
  }

  /** Returns how many objects have ever been freed. */
  public long frees() {
    long count = 0;
    for (Kind kind : Kind.values()) {
      count += sweeper.freedObjects(kind);
    }
    return count;
  }

  /** Returns how many objects of a kind there are. A table's parts are no objects. */
  public long objects(Kind kind) {
    return kind == Kind.PART ? 0 : ObjectWalker.count(heap, kind);
  }

  /** Returns the bytes of a kind: tables with their parts, and strings with the string table. */
  public long bytes(Kind kind) {
    if (kind == Kind.TABLE) {
      return ObjectWalker.bytes(heap, kind) + ObjectWalker.bytes(heap, Kind.PART);
    }
    if (kind == Kind.STRING) {
      return ObjectWalker.bytes(heap, kind) + ObjectWalker.stringTableBytes(heap);
    }
    return kind == Kind.PART ? 0 : ObjectWalker.bytes(heap, kind);
  }
}
