package dev.jlua.vm.jit.ir;

import static java.util.Objects.requireNonNull;

import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.jit.analysis.KnownValue;
import dev.jlua.vm.jit.runtime.CallCounts;
import dev.jlua.vm.jit.runtime.Reason;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One operation, and the value that it gives. No value is ever assigned twice. */
public final class Node {
  public final int id;
  public Op op;
  public Form form;

  /** A constant's bits, or the one number that the operation takes. */
  public long number;

  /** What is known of the value; or for an operation on a field, the field's name. */
  public @Nullable KnownValue known;

  /** For a test: whether the guard passes, or the first branch is taken, if it does not hold. */
  public boolean isNegated;

  /**
   * For an access that takes any value: whether it may fail for one that is no table, or a weak
   * one.
   */
  public boolean expectsTable;

  /** Where the interpreter takes over if this fails. */
  public @Nullable State exit;

  public Reason reason = Reason.GUESSED_WRONG;

  /** What must be on the Lua stack while this runs, since other code may look. */
  public @Nullable State shown;

  /** Whether that is so only on a slow path, which then writes it. */
  public boolean showsLate;

  /** The frame that the operation works on, if it shows none. */
  public @Nullable Frame frame;

  public @Nullable CallShape call;

  /** For a closure: the slots that it captures. */
  public @Nullable BitSet captured;

  /** Where a call counts its callees. */
  public @Nullable CallCounts counts;

  /** Null for a constant. */
  public @Nullable Block block;

  private Node[] inputs;
  private @Nullable Node replacement;

  Node(int id, Op op, Node[] inputs) {
    this.id = id;
    this.op = op;
    this.form = op.form;
    this.inputs = inputs;
  }

  public int inputCount() {
    return inputs.length;
  }

  public Node input(int index) {
    return inputs[index].current();
  }

  public void setInput(int index, Node input) {
    inputs[index] = input;
  }

  public void addInput(Node input) {
    inputs = Arrays.copyOf(inputs, inputs.length + 1);
    inputs[inputs.length - 1] = input;
  }

  /** Turns this into another operation, which takes some more inputs before those that it has. */
  public void become(Op other, Node... first) {
    Node[] all = Arrays.copyOf(first, first.length + inputs.length);
    System.arraycopy(inputs, 0, all, first.length, inputs.length);
    inputs = all;
    op = other;
  }

  /** Makes all that uses this use another node. {@link Graph#sweep} then takes this one out. */
  public void replaceWith(Node other) {
    replacement = other;
  }

  public boolean isReplaced() {
    return replacement != null;
  }

  /** Returns the node that now stands for this one. */
  public Node current() {
    Node node = this;
    while (node.replacement != null) {
      node = node.replacement;
    }
    return node;
  }

  /** Returns the node that first gave this Lua value, before anything was checked about it. */
  public Node origin() {
    Node node = current();
    while (node.op == Op.TO_NUMBER || node.op == Op.TO_WHOLE || node.op == Op.CHECKED) {
      node = node.input(0);
    }
    return node;
  }

  public Node with(long newNumber) {
    number = newNumber;
    return this;
  }

  public Node orExit(@Nullable State state, Reason why) {
    exit = state;
    reason = why;
    return this;
  }

  /** Gives this the exit of another node. */
  public Node orExitAs(Node other) {
    return orExit(other.exit, other.reason);
  }

  public Node named(Node name) {
    known = name.known;
    return this;
  }

  public Node negated() {
    isNegated = !isNegated;
    return this;
  }

  public boolean isConstant() {
    return op == Op.CONSTANT;
  }

  public boolean is(long constant) {
    return isConstant() && number == constant;
  }

  /** Returns what is known of a constant, wherever it is read from. */
  public @Nullable KnownValue asKnown() {
    return op == Op.CONSTANT || op == Op.CONSTANT_AT || op == Op.ITERATOR ? known : null;
  }

  /** Whether this is one of a function's constant strings. */
  public boolean isName() {
    KnownValue value = asKnown();
    return value != null && value.isName();
  }

  public boolean isNewTable() {
    return op == Op.NEW_TABLE || op == Op.RESERVE;
  }

  public boolean isNewClosure() {
    return op == Op.CLOSURE || op == Op.TRY_CLOSURE || op == Op.RESERVE_CLOSURE;
  }

  /** Whether it has what it shows written, and runs no code that looks at that. */
  public boolean onlyShows() {
    return op == Op.SHOW_SLOTS || op == Op.SHOW_FRAMES;
  }

  public boolean mayBeNumber() {
    return form.isNumber() || !(isConstant() || isName() || isNewTable());
  }

  public boolean mayBeWhole() {
    return form == Form.WHOLE || (mayBeNumber() && !isConstant());
  }

  public boolean mayBeReference() {
    return isConstant() ? Values.isReference(number) : !form.isNumber() && op != Op.NOT;
  }

  /** Whether two nodes surely give the same value. */
  public boolean isSameAs(Node other) {
    return equals(other)
        || (isConstant() && other.isConstant() && number == other.number && form == other.form);
  }

  /** Returns the {@link Memory} whose change may change this node's result. */
  public long reads() {
    return op.is(Op.Freedom.DROPPABLE) ? memory() : Memory.NOTHING;
  }

  public long writes() {
    return op.is(Op.Freedom.DROPPABLE) ? Memory.NOTHING : memory();
  }

  private long memory() {
    boolean isNamed = op.memory != Memory.EVERYTHING && (op.memory & Memory.NAMED_FIELD) != 0;
    return isNamed ? Memory.withField(op.memory, requireNonNull(known).hash) : op.memory;
  }

  /** Adds all that this uses to a list: its inputs, and the values of its states. */
  public void addUsesTo(List<Node> uses) {
    for (Node input : inputs) {
      uses.add(input.current());
    }
    if (exit != null) {
      exit.addValuesTo(uses);
    }
    if (shown != null) {
      shown.addValuesTo(uses);
    }
  }
}
