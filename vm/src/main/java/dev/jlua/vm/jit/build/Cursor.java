package dev.jlua.vm.jit.build;

import static java.util.Objects.requireNonNull;

import dev.jlua.chunk.Instruction;
import dev.jlua.vm.heap.value.LuaType;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.jit.analysis.FunctionFacts;
import dev.jlua.vm.jit.analysis.KnownValue;
import dev.jlua.vm.jit.analysis.RegisterEffects;
import dev.jlua.vm.jit.analysis.UnitRequest;
import dev.jlua.vm.jit.ir.Graph;
import dev.jlua.vm.jit.ir.Node;
import dev.jlua.vm.jit.ir.Op;
import dev.jlua.vm.jit.ir.Outcome;
import dev.jlua.vm.jit.ir.State;
import dev.jlua.vm.jit.runtime.Reason;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where the translation stands, and what translating any instruction needs. An <em>operand</em> is
 * a register or a constant, as in an instruction's B and C. A <em>slot</em> counts from the base of
 * the unit's own frame, and a register from that of the function being translated.
 */
final class Cursor {
  final UnitRequest request;
  final Graph graph;

  /** How much of the plan to inline, as a {@link InlinePlan#sizeSoFar}. */
  final int maxInlined;

  Activation activation;

  /** Null where control cannot get. */
  @Nullable Path path;

  /** The slot after the open list that the last instruction left, or {@link State#AT_TOP}. */
  int openEnd = State.AT_TOP;

  /** Whether other Lua code may have run since this was last cleared. */
  boolean hasCalledOut;

  Cursor(UnitRequest request, Graph graph, int maxInlined, Activation activation, Path path) {
    this.request = request;
    this.graph = graph;
    this.maxInlined = maxInlined;
    this.activation = activation;
    this.path = path;
  }

  Path path() {
    return requireNonNull(path);
  }

  FunctionFacts facts() {
    return activation.facts;
  }

  int pc() {
    return activation.pc;
  }

  /** Whether this instruction may have seen any of these bits of {@link Feedback}. */
  boolean saw(int bits) {
    return facts().saw(pc(), bits);
  }

  int slot(int register) {
    return activation.frame.base + register;
  }

  /** Returns the slot after the function's registers. */
  int top() {
    return slot(facts().registerCount);
  }

  // Values.

  Node get(int operand) {
    return Instruction.isConstant(operand)
        ? constant(Instruction.constantIndex(operand))
        : path().get(slot(operand));
  }

  Node[] getSlots(int first, int end) {
    Node[] values = new Node[end - first];
    for (int index = 0; index < values.length; index++) {
      values[index] = path().get(first + index);
    }
    return values;
  }

  void set(int register, Node value) {
    path().set(slot(register), value);
  }

  Node constant(int index) {
    KnownValue known = facts().constant(index);
    if (!request.isForeign(known)) {
      return constant(known);
    }
    Node value = add(Op.CONSTANT_AT, add(Op.CONSTANTS, activation.function)).with(index);
    value.known = known;
    return value;
  }

  /** Returns one of the function's constants or fixed upvalues. */
  Node constant(KnownValue known) {
    Node value = graph.constant(known.value);
    value.known = known;
    if (activation.check != null && Values.isReference(known.value)) {
      value.addInput(activation.check);
    }
    return value;
  }

  Node add(Op op, Node... inputs) {
    Node node = path().add(graph.make(op, inputs));
    node.frame = activation.frame;
    return node;
  }

  // Guesses. If one fails, the interpreter runs this instruction.

  State before() {
    return requireNonNull(activation.before);
  }

  /** Adds an operation that can fail. */
  Node guess(Op op, Node... inputs) {
    return add(op, inputs).orExit(before(), Reason.GUESSED_WRONG);
  }

  Node require(Node test) {
    return require(test, before(), Reason.GUESSED_WRONG);
  }

  Node require(Node test, State exit, Reason reason) {
    if (Outcome.of(test) == Outcome.PASSES) {
      return test.input(0);
    }
    return path().add(test).orExit(exit, reason);
  }

  Node requireType(int operand, LuaType type) {
    require(graph.make(Op.HAS_TYPE, get(operand)).with(type.ordinal()));
    return get(operand);
  }

  Node number(int operand) {
    return convert(operand, Op.TO_NUMBER, before(), Reason.GUESSED_WRONG);
  }

  Node whole(int operand) {
    return convert(operand, Op.TO_WHOLE, before(), Reason.GUESSED_WRONG);
  }

  /** Checks that an operand is a number of some form, and remembers that. */
  Node convert(int operand, Op check, State exit, Reason reason) {
    Node value = get(operand);
    if (value.form.join(check.form) == check.form) {
      return value;
    }
    Node checked = add(check, value).orExit(exit, reason);
    return Instruction.isConstant(operand) ? checked : path().refine(slot(operand), checked);
  }

  // Control.

  /** Returns the path on which a test passes, if there is one, and goes on where it fails. */
  @Nullable Path split(Node test) {
    Path here = path();
    Outcome outcome = Outcome.of(test);
    if (outcome != Outcome.UNKNOWN) {
      path = outcome == Outcome.PASSES ? null : here;
      return outcome == Outcome.PASSES ? here : null;
    }
    here.add(test);
    Path passes = here.successor();
    path = here.successor();
    return passes;
  }

  /** Adds the present path, if there is one, to some that will join. */
  void arrive(List<Path> paths) {
    if (path != null) {
      paths.add(path);
    }
    path = null;
  }

  void join(List<Path> paths) {
    path = paths.isEmpty() ? null : Path.join(paths, activation.frame);
  }

  /** Ends the path with a node that leaves the unit. */
  Node end(Op op, Node... inputs) {
    Node node = add(op, inputs);
    path = null;
    return node;
  }

  // States.

  /** Forgets the registers that do not matter before an instruction. */
  void keepLive(int pc) {
    Path here = path();
    BitSet live = activation.liveness.live(pc);
    int instruction = facts().code[pc];
    int listEnd = Instruction.takesOpenList(instruction) ? openEnd : 0;
    for (int slot = slot(0); slot < here.slotCount(); slot++) {
      Node value = here.peek(slot);
      int register = slot - slot(0);
      boolean isInList = register >= Instruction.a(instruction) && slot < listEnd;
      if (value != null
          && !isInList
          && (!live.get(register)
              || (!value.mayBeReference() && activation.liveness.onlyHolds(pc, register)))) {
        here.forget(slot);
      }
    }
  }

  /** Returns the state from which the interpreter would run an instruction. */
  State stateAt(int pc, boolean isCounted) {
    keepLive(pc);
    int end = Instruction.takesOpenList(facts().code[pc]) ? openEnd : State.AT_TOP;
    return new State(activation.frame, pc, end, isCounted, path().copyOfSlots());
  }

  /**
   * Lets other code look at the stack during a node. It takes the slots from the top up for its
   * own.
   */
  Node show(Node node, int top) {
    node.shown = new State(activation.frame, pc(), top, before().isCounted, path().copyOfSlots());
    return node;
  }

  /** Adds an operation that may collect, and that fails if it makes no object. */
  Node make(Op op, int top, Node... inputs) {
    path().forgetFrom(top);
    return show(add(op, inputs), top).orExit(before(), Reason.NOT_MADE);
  }

  /** Writes the values of some slots to the Lua stack. */
  void showSlots(Op op, BitSet wanted) {
    @Nullable Node[] slots = path().copyOfSlots();
    for (int slot = 0; slot < slots.length; slot++) {
      slots[slot] = wanted.get(slot) ? slots[slot] : null;
    }
    add(op).shown = new State(activation.frame, pc(), top(), false, slots);
  }

  /** Moves the values from a slot up to the Lua stack. */
  void spillFrom(int first) {
    BitSet wanted = new BitSet();
    wanted.set(first, Math.max(first, path().slotCount()));
    showSlots(Op.SHOW_SLOTS, wanted);
    path().forgetFrom(first);
  }

  /** Says that a slot's value is on the Lua stack, where other code may have changed it. */
  void clobber(int slot) {
    add(Op.CLOBBER).with(slot);
    path().forget(slot);
  }

  /**
   * Returns the slots of the variables that closures may assign, in some frame and those below it.
   */
  static BitSet assignedByClosures(@Nullable Activation innermost) {
    BitSet slots = captured(innermost);
    int end = Integer.MAX_VALUE;
    for (Activation outer = innermost; outer != null; outer = outer.caller()) {
      int base = outer.frame.base;
      for (int slot = slots.nextSetBit(base);
          slot >= 0 && slot < end;
          slot = slots.nextSetBit(slot + 1)) {
        slots.set(slot, outer.facts.isAssignedByClosures(slot - base));
      }
      end = base;
    }
    return slots;
  }

  /** The same for those that closures may read. */
  static BitSet captured(@Nullable Activation innermost) {
    BitSet slots = new BitSet();
    int end = Integer.MAX_VALUE;
    for (Activation outer = innermost; outer != null; outer = outer.caller()) {
      BitSet registers = outer.liveness.captured;
      for (int register = registers.nextSetBit(0);
          register >= 0;
          register = registers.nextSetBit(register + 1)) {
        slots.set(outer.frame.base + register, outer.frame.base + register < end);
      }
      end = outer.site == null ? 0 : outer.site.target;
    }
    return slots;
  }

  /**
   * Forgets what Lua code that has run meanwhile may have changed, in a frame and those below it.
   */
  void afterCallOut(@Nullable Activation innermost) {
    hasCalledOut = true;
    clobber(assignedByClosures(innermost));
  }

  void clobber(BitSet slots) {
    for (int slot = slots.nextSetBit(0); slot >= 0; slot = slots.nextSetBit(slot + 1)) {
      clobber(slot);
    }
  }

  /** Translates this instruction by leaving all of it to the interpreter. */
  void interpret() {
    show(add(Op.INTERPRET), top());
    afterCallOut(activation);
    int instruction = facts().code[pc()];
    int end = Math.min(facts().registerCount, RegisterEffects.writesEnd(instruction));
    for (int register = RegisterEffects.writesStart(instruction); register < end; register++) {
      clobber(slot(register));
    }
    openEnd = State.AT_TOP;
  }
}
