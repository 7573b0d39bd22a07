package dev.jlua.vm.jit.ir;

import static dev.jlua.vm.heap.value.Values.NIL;
import static java.util.Objects.requireNonNull;

import dev.jlua.vm.heap.value.LuaType;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.jit.analysis.KnownValue;
import org.jspecify.annotations.Nullable;

/** Whether a test passes, as far as its inputs tell. */
public enum Outcome {
  PASSES,
  FAILS,
  UNKNOWN;

  public static Outcome of(Node test) {
    Outcome holds = holds(test);
    return holds == UNKNOWN ? UNKNOWN : of((holds == PASSES) != test.isNegated);
  }

  private static Outcome of(boolean holds) {
    return holds ? PASSES : FAILS;
  }

  private static Outcome holds(Node test) {
    Op op = test.op;
    if (test.inputCount() == 0) {
      return UNKNOWN;
    }
    Node first = test.input(0);
    LuaType type = typeOf(first);
    KnownValue known = first.asKnown();
    if (op == Op.SAME) {
      return areSame(first, test.input(1));
    } else if (op == Op.NEEDS_EQ_HANDLER) {
      return mayHaveEq(type) && mayHaveEq(typeOf(test.input(1))) ? UNKNOWN : FAILS;
    } else if (op == Op.TRUTHY && type != null) {
      return of(!first.is(NIL) && !first.is(Values.FALSE));
    } else if (op == Op.HAS_TYPE && type != null) {
      return of(type.ordinal() == test.number);
    } else if (op == Op.IS_CLOSURE && known != null) {
      return of(Values.isClosure(known.value));
    } else if (op == Op.IS_NATIVE && known != null) {
      return of(Values.isNative(known.value));
    } else if (op == Op.IS_LIBRARY_FUNCTION && known != null) {
      return of(known.nativeNumber == test.number);
    }
    return op == Op.IS_FUNCTION && known != null && known.mark == test.number ? PASSES : UNKNOWN;
  }

  private static boolean mayHaveEq(@Nullable LuaType type) {
    return type == null || type == LuaType.TABLE || type == LuaType.USERDATA;
  }

  /** Two stand-ins for upvalues may be one object, so only names are told apart. */
  private static Outcome areSame(Node left, Node right) {
    LuaType leftType = typeOf(left);
    LuaType rightType = typeOf(right);
    if (leftType != null && rightType != null && leftType != rightType) {
      return FAILS;
    } else if (left.isName() && right.isName()) {
      return of(requireNonNull(left.known).value == requireNonNull(right.known).value);
    }
    boolean arePlain = left.isConstant() && right.isConstant() && !Values.isReference(left.number);
    return arePlain ? of(left.number == right.number) : UNKNOWN;
  }

  /** Returns the type that a value surely has, or null. */
  public static @Nullable LuaType typeOf(Node value) {
    KnownValue known = value.asKnown();
    if (value.form.isNumber()) {
      return LuaType.NUMBER;
    } else if (value.isConstant() && value.form == Form.VALUE) {
      return Values.type(value.number);
    } else if (known != null) {
      return Values.type(known.value);
    } else if (value.op == Op.CONCATENATE || value.op == Op.SUBSTRING || value.op == Op.TYPE_NAME) {
      return LuaType.STRING;
    }
    return value.isNewTable() ? LuaType.TABLE : value.isNewClosure() ? LuaType.FUNCTION : null;
  }
}
