package dev.jlua.vm.jit.build;

import static java.util.Objects.requireNonNull;

import dev.jlua.vm.heap.table.Metatables;
import dev.jlua.vm.heap.value.LuaType;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.decode.Feedback;
import dev.jlua.vm.jit.analysis.KnownValue;
import dev.jlua.vm.jit.ir.Graph;
import dev.jlua.vm.jit.ir.Node;
import dev.jlua.vm.jit.ir.Op;
import dev.jlua.vm.jit.ir.Outcome;
import org.jspecify.annotations.Nullable;

/** Translates comparisons and tests of truth, each with the JMP that follows it. */
final class TestOps {
  private final Cursor at;
  private final Graph graph;
  private final FunctionWalk walk;
  private final MetamethodOps metamethods;

  TestOps(Cursor at, FunctionWalk walk, MetamethodOps metamethods) {
    this.at = at;
    this.graph = at.graph;
    this.walk = walk;
    this.metamethods = metamethods;
  }

  void not(int a, Node value) {
    Outcome truth = Outcome.of(graph.make(Op.TRUTHY, value));
    at.set(
        a,
        truth == Outcome.UNKNOWN
            ? at.add(Op.NOT, value)
            : graph.constant(Values.bool(truth == Outcome.FAILS)));
  }

  /** Jumps, and copies the operand to {@code a}, if its truth is the given one. */
  void test(int a, int operand, boolean jumpsIf) {
    Node value = at.get(operand);
    Node test = graph.make(Op.TRUTHY, value);
    Path taken = at.split(jumpsIf ? test : test.negated());
    if (taken != null && a != operand) {
      taken.set(at.slot(a), value);
    }
    takeJump(taken);
  }

  void equal(Node left, Node right, boolean jumpsIf) {
    Node typeTest = left.op == Op.TYPE_NAME ? typeTest(left, right) : typeTest(right, left);
    Node needsHandler = graph.make(Op.NEEDS_EQ_HANDLER, left, right);
    if (typeTest != null) {
      jumpIf(typeTest, jumpsIf);
    } else if (isDecidedByBits(left) || isDecidedByBits(right)) {
      jumpIf(graph.make(Op.SAME, left, right), jumpsIf);
    } else if (at.saw(Feedback.GENERAL) && Outcome.of(needsHandler) != Outcome.FAILS) {
      jumpIfTruthy(metamethods.compare(Metatables.EQ, left, right, jumpsIf), jumpsIf);
    } else {
      at.require(needsHandler.negated());
      jumpIf(graph.make(Op.RAW_EQUAL, left, right), jumpsIf);
    }
  }

  /**
   * Returns the test that stands for comparing what {@code type} has returned with a type's name.
   */
  private @Nullable Node typeTest(Node result, Node name) {
    KnownValue known = name.asKnown();
    for (LuaType type : LuaType.values()) {
      if (result.op == Op.TYPE_NAME && known != null && type.luaName().equals(known.text)) {
        return graph.make(Op.HAS_TYPE, result.input(1)).with(type.ordinal());
      }
    }
    return null;
  }

  private static boolean isDecidedByBits(Node value) {
    if (!value.isConstant() && !value.isName()) {
      return false;
    }
    long bits = value.isConstant() ? value.number : requireNonNull(value.known).value;
    return Values.equalsOnlyItself(bits) && !Values.isTable(bits) && !Values.isUserdata(bits);
  }

  void order(int left, int right, boolean orEqual, boolean jumpsIf) {
    Node first = at.get(left);
    Node second = at.get(right);
    boolean needsNumbers =
        first.form.isNumber() || second.form.isNumber() || !at.saw(Feedback.NOT_NUMBER);
    boolean mayGuess = first.mayBeNumber() && second.mayBeNumber() && !at.saw(Feedback.GENERAL);
    if ((first.form.isNumber() && second.form.isNumber()) || (needsNumbers && mayGuess)) {
      jumpIf(
          graph.make(orEqual ? Op.LESS_EQUAL : Op.LESS, at.number(left), at.number(right)),
          jumpsIf);
    } else if (at.saw(Feedback.GENERAL)) {
      jumpIfTruthy(
          metamethods.compare(orEqual ? Metatables.LE : Metatables.LT, first, second, jumpsIf),
          jumpsIf);
    } else {
      jumpIfTruthy(
          at.guess(Op.COMPARE, first, second).with(orEqual ? Metatables.LE : Metatables.LT),
          jumpsIf);
    }
  }

  private void jumpIfTruthy(@Nullable Node outcome, boolean jumpsIf) {
    if (outcome != null) {
      jumpIf(graph.make(Op.TRUTHY, outcome), jumpsIf);
    }
  }

  private void jumpIf(Node test, boolean jumpsIf) {
    takeJump(at.split(jumpsIf ? test : test.negated()));
  }

  private void takeJump(@Nullable Path taken) {
    Path rest = at.path;
    at.path = taken;
    walk.takeJump(at.pc() + 1);
    at.path = rest;
  }
}
