package dev.jlua.vm.jit.build;

import static dev.jlua.vm.interpreter.decode.Feedback.ABSENT;
import static dev.jlua.vm.interpreter.decode.Feedback.GENERAL;
import static dev.jlua.vm.interpreter.decode.Feedback.GUESSED_WRONG;
import static dev.jlua.vm.interpreter.decode.Feedback.MISSED;
import static dev.jlua.vm.interpreter.decode.Feedback.NOT_NUMBER;
import static java.util.Objects.requireNonNull;

import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.Opcode;
import dev.jlua.vm.interpreter.decode.Feedback;
import dev.jlua.vm.jit.analysis.GlobalConstants;
import dev.jlua.vm.jit.analysis.KnownValue;
import dev.jlua.vm.jit.analysis.Liveness;
import dev.jlua.vm.jit.ir.Form;
import dev.jlua.vm.jit.ir.Node;
import dev.jlua.vm.jit.ir.Op;
import dev.jlua.vm.jit.ir.State;
import dev.jlua.vm.jit.runtime.Reason;
import java.util.BitSet;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Translates work on tables. */
final class TableOps {
  private static final int NOT_IN_ARRAY = MISSED | NOT_NUMBER | GENERAL | GUESSED_WRONG;
  private static final int NOT_OWN = ABSENT | GENERAL | GUESSED_WRONG;

  private final Cursor at;
  private final MetamethodOps metamethods;

  TableOps(Cursor at, MetamethodOps metamethods) {
    this.at = at;
    this.metamethods = metamethods;
  }

  void getGlobal(int a, Node name) {
    GlobalConstants constants = at.facts().globals;
    if (constants == null || constants.at(at.pc()) == null) {
      getField(a, globals(), name, true);
      return;
    }
    at.require(at.graph.make(Op.SAME, globals(), at.graph.constant(constants.globals)));
    getConstant(
        a,
        constants,
        at.require(at.graph.make(Op.IS_EPOCH).with(constants.epoch), at.before(), Reason.WAS_COLD));
  }

  private void getConstant(int a, GlobalConstants constants, Node check) {
    KnownValue known = requireNonNull(constants.at(at.pc()));
    Node value = at.graph.constant(known.value);
    value.known = known;
    value.addInput(check);
    at.set(a, value);
  }

  void setGlobal(Node name, Node value) {
    setField(globals(), name, value, true);
  }

  private Node globals() {
    return at.add(Op.ENVIRONMENT, at.activation.function);
  }

  void self(int a, Node object, int key) {
    at.set(a + 1, object);
    get(a, object, key);
  }

  void get(int a, Node table, int key) {
    Node keyValue = at.get(key);
    GlobalConstants constants = at.facts().globals;
    if (constants != null
        && constants.at(at.pc()) != null
        && table.isConstant()
        && Objects.equals(table.known, constants.at(at.pc() - 1))) {
      getConstant(a, constants, table.input(0));
    } else if (keyValue.isName()) {
      getField(a, table, keyValue, Instruction.isConstant(key));
    } else if (isInLongList(keyValue)) {
      at.set(a, inLongList(at.add(Op.ITEM, table, whole(key))));
    } else if (!at.saw(NOT_IN_ARRAY) && keyValue.mayBeWhole()) {
      at.set(a, at.guess(Op.ITEM, table, at.whole(key)));
    } else {
      lookUp(a, at.add(Op.GET, table, keyValue).with(at.saw(NOT_NUMBER) ? 0 : 1));
    }
  }

  /** The guess that such an item is in the array has failed before, so this one fails as a miss. */
  private boolean isInLongList(Node key) {
    return at.saw(Feedback.LONG_LIST) && !at.saw(MISSED | NOT_NUMBER | GENERAL) && key.mayBeWhole();
  }

  private Node whole(int key) {
    return at.convert(key, Op.TO_WHOLE, at.before(), Reason.MISSED);
  }

  private Node inLongList(Node access) {
    return access.with(1).orExit(at.before(), Reason.MISSED);
  }

  /** The interpreter remembers no slot for a name that comes in a register. */
  private void getField(int a, Node table, Node name, boolean hasSlot) {
    if (hasSlot && !at.saw(NOT_OWN)) {
      at.set(a, at.guess(Op.FIELD, table, name).named(name).with(slot()));
      return;
    }
    boolean isMethod =
        Instruction.opcode(at.facts().code[at.pc()]) == Opcode.OP_SELF && at.saw(ABSENT);
    lookUp(a, at.add(isMethod ? Op.METHOD : Op.LOOKUP, table, name).named(name));
  }

  private int slot() {
    return at.saw(MISSED) ? -1 : at.facts().slot(at.pc());
  }

  private void lookUp(int a, Node lookup) {
    if (at.saw(GENERAL)) {
      metamethods.index(a, lookup);
    } else {
      lookup.expectsTable = !at.saw(GUESSED_WRONG);
      at.set(a, lookup.orExit(at.before(), Reason.GUESSED_WRONG));
    }
  }

  void set(Node table, int key, int value) {
    Node keyValue = at.get(key);
    if (keyValue.isName()) {
      setField(table, keyValue, at.get(value), Instruction.isConstant(key));
    } else if (isInLongList(keyValue)) {
      inLongList(at.add(Op.SET_ITEM, table, whole(key), at.get(value)));
    } else if (!at.saw(NOT_IN_ARRAY) && keyValue.mayBeWhole()) {
      at.guess(Op.SET_ITEM, table, at.whole(key), at.get(value));
    } else {
      store(at.add(Op.SET, table, keyValue, at.get(value)));
    }
  }

  private void setField(Node table, Node name, Node value, boolean hasSlot) {
    if (hasSlot && !at.saw(NOT_OWN) && !"__index".equals(requireNonNull(name.known).text)) {
      at.guess(Op.SET_FIELD, table, name, value).named(name).with(slot());
    } else {
      store(at.add(Op.SET_NAMED, table, name, value).named(name));
    }
  }

  /**
   * A table that grows keeps itself, the key and the value alive. So the stack needs only what
   * lives on after this instruction, or is a local during it.
   */
  private void store(Node store) {
    Liveness liveness = at.activation.liveness;
    BitSet live = (BitSet) liveness.live(at.facts().next(at.pc())).clone();
    live.set(0, liveness.namedCount(at.pc()));
    @Nullable Node[] slots = at.path().copyOfSlots();
    for (int slot = at.slot(0); slot < slots.length; slot++) {
      slots[slot] = live.get(slot - at.slot(0)) ? slots[slot] : null;
    }
    store.shown = new State(at.activation.frame, at.pc(), at.slot(live.length()), false, slots);
    if (at.saw(GENERAL)) {
      metamethods.assign(store);
    } else {
      store.orExit(at.before(), Reason.GUESSED_WRONG).form = Form.NONE;
      store.expectsTable = !at.saw(GUESSED_WRONG);
    }
  }

  void length(int a, int operand) {
    if (at.saw(GENERAL)) {
      at.interpret();
    } else {
      at.set(a, at.guess(Op.LENGTH, at.get(operand)));
    }
  }
}
