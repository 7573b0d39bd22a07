package dev.jlua.vm.jit.build;

import dev.jlua.vm.jit.analysis.KnownValue;
import dev.jlua.vm.jit.ir.Node;
import dev.jlua.vm.jit.ir.Op;
import java.util.BitSet;
import java.util.Iterator;

/**
 * Translates closures and upvalues. If a closure is inlined while the function that has made it is
 * still running, its upvalues are that function's registers, and no upvalue object is read.
 */
final class ClosureOps {
  private final Cursor at;

  ClosureOps(Cursor at) {
    this.at = at;
  }

  void create(int a) {
    int top = at.slot(at.activation.liveness.live(at.pc()).length());
    Node closure = at.make(Op.CLOSURE, top, at.activation.function).with(at.pc());
    BitSet registers = at.facts().capturedAt(at.pc());
    closure.captured = new BitSet();
    for (int register = registers.nextSetBit(0);
        register >= 0;
        register = registers.nextSetBit(register + 1)) {
      closure.captured.set(at.slot(register));
    }
    at.set(a, closure);
    if (at.request.purpose.isOptimized()) {
      at.path().closures.put(closure, new LocalClosure(at.activation, at.pc()));
    }
  }

  void getUpvalue(int a, int index) {
    at.set(a, valueOf(at.activation, index));
  }

  private Node valueOf(Activation owner, int index) {
    LocalClosure local = owner.local;
    if (local != null) {
      return local.capturesRegister(index)
          ? at.path().get(local.slotOf(index))
          : valueOf(local.maker, local.sourceOf(index));
    }
    KnownValue fixed = owner.facts.upvalues[index];
    return fixed != null ? at.constant(fixed) : at.add(Op.GET_UPVALUE, upvalue(owner, index));
  }

  void setUpvalue(int a, int index) {
    assign(at.activation, index, at.get(a));
  }

  private void assign(Activation owner, int index, Node value) {
    LocalClosure local = owner.local;
    if (local == null) {
      at.add(Op.SET_UPVALUE, upvalue(owner, index), value);
      at.clobber(belowFrame(owner, Cursor.assignedByClosures(owner.caller())));
    } else if (local.capturesRegister(index)) {
      at.path().set(local.slotOf(index), value);
    } else {
      assign(local.maker, local.sourceOf(index), value);
    }
  }

  /** The upvalue of an inlined function may be a variable of one of the unit's frames. */
  private Node upvalue(Activation owner, int index) {
    BitSet captured = belowFrame(owner, Cursor.captured(owner.caller()));
    if (!captured.isEmpty()) {
      at.showSlots(Op.SHOW_SLOTS, captured);
    }
    return at.add(Op.UPVALUE, owner.function).with(index);
  }

  private static BitSet belowFrame(Activation owner, BitSet slots) {
    return owner.site == null ? slots : slots.get(0, owner.site.target);
  }

  /**
   * Closes the upvalues of the registers from one up, if the function has closures that capture
   * any.
   */
  static void close(Cursor at, int first) {
    for (Iterator<LocalClosure> all = at.path().closures.values().iterator(); all.hasNext(); ) {
      LocalClosure local = all.next();
      if (local.maker.equals(at.activation) && (first == 0 || local.capturesFrom(first))) {
        all.remove();
      }
    }
    if (at.activation.liveness.captured.length() > first) {
      BitSet captured = Cursor.captured(at.activation);
      captured.clear(0, at.slot(first));
      at.showSlots(Op.SHOW_SLOTS, captured);
      at.add(Op.CLOSE).with(at.slot(first));
    }
  }
}
