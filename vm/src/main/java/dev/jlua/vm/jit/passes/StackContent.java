package dev.jlua.vm.jit.passes;

import dev.jlua.vm.heap.CompiledCode;
import dev.jlua.vm.jit.ir.Frame;
import dev.jlua.vm.jit.ir.Node;
import dev.jlua.vm.jit.ir.State;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Which values and frames the Lua stack is known to hold at one point. */
final class StackContent {
  private final @Nullable Node[] slots;

  /** By depth, the frame for whose sake the word at that depth was last written. */
  private final @Nullable Frame[] callees = new Frame[CompiledCode.MAX_INLINED_FRAMES + 1];

  StackContent(int slotCount) {
    slots = new Node[slotCount];
  }

  StackContent copy() {
    StackContent copy = new StackContent(slots.length);
    System.arraycopy(slots, 0, copy.slots, 0, slots.length);
    System.arraycopy(callees, 0, copy.callees, 0, callees.length);
    return copy;
  }

  boolean holds(int slot, @Nullable Node value) {
    Node known = slots[slot];
    return known != null && value != null && known.isSameAs(value.origin());
  }

  boolean holds(Frame callee) {
    return callee.equals(callees[callee.depth - 1]);
  }

  void note(int slot, @Nullable Node value) {
    if (slot >= 0 && slot < slots.length) {
      slots[slot] = value == null ? null : value.origin();
    }
  }

  void note(Frame callee) {
    callees[callee.depth - 1] = callee;
  }

  void forgetSlotsFrom(int first) {
    Arrays.fill(slots, Math.min(first, slots.length), slots.length, null);
  }

  void forgetFramesFrom(int depth) {
    Arrays.fill(callees, Math.min(depth, callees.length), callees.length, null);
  }

  /** Keeps what holds whether or not a state has been written, and other code has run on it. */
  void keepOnly(State state) {
    for (int slot = 0; slot < slots.length; slot++) {
      if (slot >= Math.min(state.end, state.slotCount()) || !holds(slot, state.slot(slot))) {
        slots[slot] = null;
      }
    }
    forgetFramesFrom(state.frame.depth);
    for (Frame frame = state.frame; frame.caller != null; frame = frame.caller) {
      callees[frame.depth - 1] = holds(frame) ? frame : null;
    }
  }

  /** Keeps what also holds on another path; says whether that lost anything. */
  boolean keepOnly(StackContent other) {
    boolean hasChanged = false;
    for (int slot = 0; slot < slots.length; slot++) {
      if (slots[slot] != null && !other.holds(slot, slots[slot])) {
        slots[slot] = null;
        hasChanged = true;
      }
    }
    for (int depth = 0; depth < callees.length; depth++) {
      if (callees[depth] != null && !other.holds(callees[depth])) {
        callees[depth] = null;
        hasChanged = true;
      }
    }
    return hasChanged;
  }

  /** Returns a state without the values that the stack holds. */
  State missingFrom(State state) {
    @Nullable Node[] missing = null;
    for (int slot = 0; slot < state.slotCount(); slot++) {
      if (holds(slot, state.slot(slot))) {
        missing = missing == null ? state.copyOfSlots() : missing;
        missing[slot] = null;
      }
    }
    return missing == null ? state : new State(state, missing, state.tables);
  }
}
