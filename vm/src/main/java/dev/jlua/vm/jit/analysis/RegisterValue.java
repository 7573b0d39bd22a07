package dev.jlua.vm.jit.analysis;

import dev.jlua.vm.heap.function.Closures;
import dev.jlua.vm.heap.value.Values;
import org.jspecify.annotations.Nullable;

/**
 * What the translator knows of a register at one point.
 *
 * @param constant the value, in the form {@link Form#CONSTANT}
 * @param isDirty whether the Lua stack lacks the value
 * @param nativeNumber the native function that it is known to be, or {@link Closures#NOT_NATIVE}
 */
public record RegisterValue(
    RegisterValue.Form form, long constant, boolean isDirty, int nativeNumber) {
  /** Where the value is, from the least known to the most. */
  public enum Form {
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

  public static final RegisterValue ON_STACK =
      new RegisterValue(Form.STACK, 0, false, Closures.NOT_NATIVE);

  public static RegisterValue dirty(Form form) {
    return new RegisterValue(form, 0, true, Closures.NOT_NATIVE);
  }

  public static RegisterValue of(long constant) {
    return new RegisterValue(Form.CONSTANT, constant, true, Closures.NOT_NATIVE);
  }

  public boolean isConstant() {
    return form == Form.CONSTANT;
  }

  /** Returns the form that the value has, or would have in a JVM local. */
  public Form localForm() {
    if (form != Form.CONSTANT) {
      return form;
    }
    return Values.isInteger(constant)
        ? Form.INTEGER
        : Values.isNumber(constant) ? Form.NUMBER : Form.BOXED;
  }

  public boolean isInteger() {
    return localForm() == Form.INTEGER;
  }

  public boolean isNumber() {
    return isInteger() || localForm() == Form.NUMBER;
  }

  public boolean mayBeNumber() {
    return isNumber() || !isConstant();
  }

  public boolean mayBeInteger() {
    return isInteger() || !isConstant();
  }

  public double number() {
    return Values.toDouble(constant);
  }

  public RegisterValue as(Form newForm) {
    return new RegisterValue(newForm, 0, isDirty, nativeNumber);
  }

  public RegisterValue withDirt(boolean dirt) {
    return new RegisterValue(form, constant, dirt, nativeNumber);
  }

  public RegisterValue asNative(int number) {
    return new RegisterValue(form, constant, isDirty, number);
  }

  /** Returns what is known where two paths meet. */
  public RegisterValue join(RegisterValue other) {
    boolean dirt = isDirty || other.isDirty;
    int number = nativeNumber == other.nativeNumber ? nativeNumber : Closures.NOT_NATIVE;
    if (form == other.form && constant == other.constant) {
      return new RegisterValue(form, constant, dirt, number);
    }
    Form least = localForm().compareTo(other.localForm()) < 0 ? localForm() : other.localForm();
    return new RegisterValue(least == Form.STACK && dirt ? Form.BOXED : least, 0, dirt, number);
  }

  // A record's own methods start through invokedynamic, which takes tens of milliseconds.
  @Override
  public boolean equals(@Nullable Object object) {
    return object instanceof RegisterValue other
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
