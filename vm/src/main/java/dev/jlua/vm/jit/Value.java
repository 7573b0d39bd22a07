package dev.jlua.vm.jit;

import dev.jlua.vm.heap.Closures;
import dev.jlua.vm.heap.Values;
import org.jspecify.annotations.Nullable;

/**
 * What the translator knows of a register at one point.
 *
 * @param constant the value, in the form {@link Form#CONSTANT}
 * @param isDirty whether the Lua stack lacks the value
 * @param nativeNumber the native function that it is known to be, or {@link Closures#NOT_NATIVE}
 */
record Value(Value.Form form, long constant, boolean isDirty, int nativeNumber) {
  /** Where the value is, from the least known to the most. */
  enum Form {
    /** Only on the Lua stack. */
    STACK,
    /** In its JVM local, as any Lua value. */
    BOXED,
    /** In its JVM local, as a double. */
    NUMBER,
    /** In its JVM local, as a long that a double holds exactly. It is never negative zero. */
    INTEGER,
    CONSTANT
  }

  static final Value ON_STACK = new Value(Form.STACK, 0, false, Closures.NOT_NATIVE);

  static Value dirty(Form form) {
    return new Value(form, 0, true, Closures.NOT_NATIVE);
  }

  static Value of(long constant) {
    return new Value(Form.CONSTANT, constant, true, Closures.NOT_NATIVE);
  }

  boolean isConstant() {
    return form == Form.CONSTANT;
  }

  /** Returns the form that the value has, or would have in a JVM local. */
  Form localForm() {
    if (form != Form.CONSTANT) {
      return form;
    }
    return Values.isInteger(constant)
        ? Form.INTEGER
        : Values.isNumber(constant) ? Form.NUMBER : Form.BOXED;
  }

  boolean isInteger() {
    return localForm() == Form.INTEGER;
  }

  boolean isNumber() {
    return isInteger() || localForm() == Form.NUMBER;
  }

  boolean mayBeNumber() {
    return isNumber() || !isConstant();
  }

  boolean mayBeInteger() {
    return isInteger() || !isConstant();
  }

  double number() {
    return Values.toDouble(constant);
  }

  Value as(Form newForm) {
    return new Value(newForm, 0, isDirty, nativeNumber);
  }

  Value withDirt(boolean dirt) {
    return new Value(form, constant, dirt, nativeNumber);
  }

  Value asNative(int number) {
    return new Value(form, constant, isDirty, number);
  }

  /** Returns what is known where two paths meet. */
  Value join(Value other) {
    boolean dirt = isDirty || other.isDirty;
    int number = nativeNumber == other.nativeNumber ? nativeNumber : Closures.NOT_NATIVE;
    if (form == other.form && constant == other.constant) {
      return new Value(form, constant, dirt, number);
    }
    Form least = localForm().compareTo(other.localForm()) < 0 ? localForm() : other.localForm();
    return new Value(least == Form.STACK && dirt ? Form.BOXED : least, 0, dirt, number);
  }

  // A record's own methods start through invokedynamic, which takes tens of milliseconds.
  @Override
  public boolean equals(@Nullable Object object) {
    return object instanceof Value other
        && form == other.form
        && constant == other.constant
        && isDirty == other.isDirty
        && nativeNumber == other.nativeNumber;
  }

  @Override
  public int hashCode() {
    return Long.hashCode(constant) * 31 + form.ordinal();
  }
}
