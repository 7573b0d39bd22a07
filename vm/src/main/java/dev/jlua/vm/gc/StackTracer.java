package dev.jlua.vm.gc;

import dev.jlua.vm.heap.CompiledCode;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.function.Threads;
import dev.jlua.vm.heap.value.Frames;
import dev.jlua.vm.heap.value.Tracer;

/**
 * Traces threads. A deep stack goes in slices, from the bottom up, and the frames that have not run
 * since are not traced again.
 *
 * <p>No return has to report that. Each visit {@linkplain Frames#seen marks} the frame words, and a
 * frame that is pushed or that runs gets a new word. So the frames below the innermost mark that is
 * left have not run since the last visit.
 */
final class StackTracer {
  private static final int SLICE = 2048;

  /** Compiled code may leave the words of its own and its inlined frames as they are. */
  private static final int UNSURE_FRAMES = CompiledCode.MAX_INLINED_FRAMES + 2;

  private final Heap heap;
  private final Tracer marker;

  /** Counts the times that marking has started. */
  private int era;

  private boolean isComplete;

  StackTracer(Heap heap, Tracer marker) {
    this.heap = heap;
    this.marker = marker;
  }

  /** Forgets what has been traced. */
  void restart() {
    era++;
  }

  /** Whether the last call of {@link #trace} has got to the top of the stack. */
  boolean isComplete() {
    return isComplete;
  }

  /** Traces the next slice of a thread, or all that is left; returns the work done. */
  int trace(LuaThread thread) {
    int from = thread.tracedEra == era ? thread.tracedSlots : 0;
    int settled = 0;
    if (thread.top > 2 * SLICE) {
      from = Math.min(from, slotsBelow(thread, markFrames(thread)));
      settled = slotsBelow(thread, thread.frame);
    } else {
      from = 0;
    }
    isComplete = settled - from <= SLICE;
    thread.tracedEra = era;
    thread.tracedSlots = isComplete ? settled : from + SLICE;
    return isComplete
        ? Threads.trace(heap, thread, from, Integer.MAX_VALUE, marker)
            + Threads.clearUnused(thread) / 8
        : Threads.trace(heap, thread, from, from + SLICE, marker);
  }

  /** Marks the new frames, and returns the innermost that had its mark. */
  private static int markFrames(LuaThread thread) {
    long[] stack = thread.stack;
    int frame = thread.frame;
    for (; frame < stack.length && !Frames.isSeen(stack[frame]); frame++) {
      stack[frame] = Frames.seen(stack[frame]);
    }
    return frame;
  }

  /** Returns how many slots no code can write without writing the word of some frame. */
  private static int slotsBelow(LuaThread thread, int frame) {
    int sure = frame + UNSURE_FRAMES;
    return sure < thread.stack.length ? Frames.base(thread.stack[sure]) - 1 : 0;
  }
}
