package dev.jlua.vm.jit.emit;

import dev.jlua.vm.jit.analysis.Liveness;
import dev.jlua.vm.jit.analysis.Region;
import dev.jlua.vm.jit.analysis.RegisterValue;
import dev.jlua.vm.jit.analysis.RegisterValue.Form;
import dev.jlua.vm.jit.analysis.UnitRequest;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What the passes over a unit learn about the places where paths meet.
 *
 * <p>At the start of a loop, more is often known on the way round than on the way in: that a
 * parameter is a number, or a table's view. Such a difference becomes a <em>hint</em>, and the way
 * in then checks or loads it once.
 */
final class JoinSolver {
  /** What to establish on entering a loop. */
  static final class Hint {
    final Map<Integer, Form> forms = new HashMap<>();
    final BitSet views = new BitSet();
  }

  private final Map<Integer, Knowledge> settled = new HashMap<>();
  private final Map<Integer, Knowledge> fromAhead = new HashMap<>();
  private final Map<Integer, Knowledge> fromBehind = new HashMap<>();
  private final Map<Integer, Hint> hints = new HashMap<>();
  private boolean hasChanged;

  void startPass() {
    fromAhead.clear();
    hasChanged = false;
  }

  /** Whether the last pass started a loop with more than its end could uphold. */
  boolean hasChanged() {
    return hasChanged;
  }

  void arrive(int pc, Knowledge arriving, boolean goesBack) {
    merge(goesBack ? fromBehind : fromAhead, pc, arriving);
    if (goesBack) {
      hasChanged |= merge(settled, pc, arriving);
    }
  }

  private static boolean merge(Map<Integer, Knowledge> all, int pc, Knowledge arriving) {
    Knowledge known = all.get(pc);
    if (known == null) {
      all.put(pc, arriving.copy());
    }
    return known == null || known.join(arriving);
  }

  /** Works out what holds at a join, once all forward paths to it have arrived. */
  @Nullable Knowledge settle(int pc) {
    Knowledge ahead = fromAhead.get(pc);
    Knowledge behind = fromBehind.get(pc);
    if (ahead == null && behind == null) {
      settled.remove(pc);
    } else if (ahead != null) {
      if (behind == null) {
        settled.remove(pc);
      }
      merge(settled, pc, ahead);
    }
    return settled.get(pc);
  }

  /** Returns what the last pass found to hold at a join; null if nothing reaches it. */
  @Nullable Knowledge at(int pc) {
    return settled.get(pc);
  }

  @Nullable Hint hint(int pc) {
    return hints.get(pc);
  }

  /** Draws hints from finished passes. If there are new ones, the passes must start afresh. */
  boolean findHints(UnitRequest facts, Region region, Liveness liveness) {
    boolean isNew = false;
    for (Map.Entry<Integer, Knowledge> loop : fromBehind.entrySet()) {
      int pc = loop.getKey();
      Knowledge entering = fromAhead.get(pc);
      BitSet written = region.writtenInLoop(pc);
      if (entering != null && written != null) {
        hints.putIfAbsent(pc, new Hint());
        Hint hint = Objects.requireNonNull(hints.get(pc));
        isNew |= hintViews(hint, entering, loop.getValue(), written);
        for (int register = 0; register < entering.registers.length; register++) {
          RegisterValue before = entering.registers[register];
          Form after = loop.getValue().registers[register].localForm();
          Form form = facts.mayGuessOnEntry(pc) || after == Form.STACK ? after : Form.BOXED;
          if (!before.isConstant()
              && form.compareTo(before.form()) > 0
              && liveness.isUsed(pc, register)) {
            isNew |= hint.forms.put(register, form) != form;
          }
        }
      }
    }
    if (isNew) {
      settled.clear();
      fromBehind.clear();
    }
    return isNew;
  }

  private static boolean hintViews(Hint hint, Knowledge entering, Knowledge round, BitSet written) {
    int before = hint.views.cardinality();
    for (int view = round.views.nextSetBit(0); view >= 0; view = round.views.nextSetBit(view + 1)) {
      int register = ViewCache.registerOf(view);
      if (!entering.views.get(view) && (register < 0 || !written.get(register))) {
        hint.views.set(view);
      }
    }
    return hint.views.cardinality() != before;
  }
}
