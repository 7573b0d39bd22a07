package dev.jlua.vm.jit;

import dev.jlua.vm.code.FunctionCode;
import dev.jlua.vm.jit.analysis.Purpose;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * The units that have been made of one function, and how they have fared. The first loading of a
 * script has a history of its own, and all later ones share one. Threads race on its counters,
 * which only decide when to compile.
 *
 * <p>Units are replaced all at once, by starting a new {@link Generation}. That happens only a few
 * times, so a state that breaks every guess costs the others little.
 */
public final class History {
  /** As an entry's pc: the start of a call. */
  public static final int CALL = -1;

  /** After so many units that some state's upvalues did not fit, none is taken as fixed. */
  private static final int MAX_WRONG_UPVALUE_GUESSES = 3;

  private static final int MAX_RELEARNINGS = 16;

  /** A place where the interpreter has asked for code. */
  static final class Entry {
    final int pc;
    final @Nullable Entry next;
    int requests;
    volatile @Nullable Compilation compilation;

    Entry(int pc, @Nullable Entry next) {
      this.pc = pc;
      this.next = next;
    }
  }

  /** The units that were compiled with the same knowledge. */
  static final class Generation {
    /** How many earlier generations were dropped for falling back too much. */
    final int retries;

    int fallbacks;
    private volatile @Nullable Entry first;

    Generation(int retries) {
      this.retries = retries;
    }

    Entry entryAt(int pc) {
      for (Entry entry = first; entry != null; entry = entry.next) {
        if (entry.pc == pc) {
          return entry;
        }
      }
      Entry added = new Entry(pc, first);
      first = added;
      return added;
    }
  }

  private final boolean isShared;

  /** Whether a unit has ever been asked for, so that a new state need not warm the function up. */
  boolean isWarm;

  /** About how many steps the units have taken, until the function is promoted. */
  int steps;

  /** Whether HotSpot's optimizing compiler is to see the units. */
  boolean isHot;

  boolean isPromoted;

  private volatile Generation current = new Generation(0);
  private final BitSet compiledEntries = new BitSet(0);
  private int relearnings;
  private long variedUpvalues;
  private int wrongUpvalueGuesses;

  History(boolean isShared) {
    this.isShared = isShared;
  }

  /** Returns the history that all states share. */
  static History sharedOf(FunctionCode code) {
    if (code.sharedUnits instanceof History history) {
      return history;
    }
    synchronized (code) {
      History history = code.sharedUnits instanceof History made ? made : new History(true);
      code.sharedUnits = history;
      return history;
    }
  }

  Generation current() {
    return current;
  }

  synchronized Purpose purpose(int hotSteps, boolean countsInstructions) {
    return new Purpose(
        isShared,
        variedUpvalues,
        isHot || !Promotion.HAS_JVM_OPTIONS,
        isPromoted,
        hotSteps,
        relearnings < MAX_RELEARNINGS,
        countsInstructions);
  }

  /** Makes the function hot, and perhaps promotes it. Each happens once. */
  synchronized void promote(boolean optimizes) {
    if (optimizes && !isPromoted) {
      current = new Generation(0);
    } else if (!isHot && Promotion.HAS_JVM_OPTIONS) {
      current = new Generation(current.retries);
    }
    isHot = true;
    isPromoted |= optimizes;
  }

  /** Drops optimized units for ones that know more of their calls. */
  synchronized void relearn(Generation ignorant) {
    if (ignorant == current) {
      relearnings++;
      current = new Generation(ignorant.retries);
    }
  }

  synchronized void noteCompiled(int pc) {
    compiledEntries.set(pc + 1);
  }

  /** Whether an entry has shown in an earlier generation that it is worth a unit. */
  synchronized boolean wasCompiled(int pc) {
    return compiledEntries.get(pc + 1);
  }

  /** Drops units that have fallen back too often, unless they are dropped already. */
  synchronized void retry(Generation failed) {
    if (failed == current) {
      current = new Generation(failed.retries + 1);
    }
  }

  /** Drops units that were wrong about some upvalues. */
  synchronized void vary(Generation failed, long upvalues) {
    if (failed == current) {
      boolean givesUp = isShared && ++wrongUpvalueGuesses >= MAX_WRONG_UPVALUE_GUESSES;
      variedUpvalues |= givesUp ? -1 : upvalues;
      current = new Generation(failed.retries);
    }
  }
}
