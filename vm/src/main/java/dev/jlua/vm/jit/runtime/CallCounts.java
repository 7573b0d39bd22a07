package dev.jlua.vm.jit.runtime;

import dev.jlua.vm.hint.Inlined;
import dev.jlua.vm.interpreter.Vm;

/**
 * How often one instruction has called each of its first few callees. Threads race on the counts,
 * which only steer inlining. Only {@linkplain #isCounting a share} of the calls is counted:
 * counting all took a twentieth of a real program's time, mostly in cache misses. A callee is named
 * by {@link FunctionCode#mark}, so none is kept alive.
 */
public final class CallCounts {
  public static final int MAX_CALLEES = 4;

  /** One call in so many is counted. */
  public static final int SHARE = 8;

  /** The steps for which counting stays on, so that the processor can predict the test. */
  private static final int WINDOW = 64;

  /** Counting stops here, so that threads do not go on fighting over this object. */
  private static final int MAX_TOTAL = 1 << 22;

  private final long[] codeMarks = new long[MAX_CALLEES];
  private final int[] counts = new int[MAX_CALLEES];
  private int total;
  private boolean hasOverflowed;

  @Inlined
  static boolean isCounting(Vm vm) {
    return (vm.fuel & (SHARE - 1) * WINDOW) == 0;
  }

  /** Counts a call with no regard to its callee. */
  void countEntry() {
    if (total < MAX_TOTAL) {
      total++;
    }
  }

  /** Counts a call. What has no compiled code has the mark 0, and is no candidate. */
  void countCallee(long codeMark) {
    if (total < MAX_TOTAL && codeMark != 0) {
      total++;
      int index = 0;
      while (codeMarks[index] != codeMark) {
        if (codeMarks[index] == 0) {
          codeMarks[index] = codeMark;
        } else if (++index == MAX_CALLEES) {
          hasOverflowed = true;
          return;
        }
      }
      counts[index]++;
    }
  }

  public int total() {
    return total;
  }

  public int count(int index) {
    return counts[index];
  }

  public long codeMark(int index) {
    return codeMarks[index];
  }

  /** Returns how many different functions have been called, or more than can be listed. */
  public int calleesSeen() {
    int seen = hasOverflowed ? 1 : 0;
    for (long codeMark : codeMarks) {
      seen += codeMark == 0 ? 0 : 1;
    }
    return seen;
  }
}
