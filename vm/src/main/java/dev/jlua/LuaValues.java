package dev.jlua;

import dev.jlua.vm.host.convert.Mismatch;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A list of results or arguments, counted from 1. As in Lua, a position past the end holds nil, and
 * a number serves as a string and a numeral as a number. A value of the wrong type throws a {@link
 * LuaException}.
 */
public sealed class LuaValues permits Arguments {
  private static final Object[] NO_VALUES = {};

  /** Null if there is just {@link #number}. That spares a short call two of three objects. */
  private final @Nullable Object @Nullable [] values;

  private final double number;

  LuaValues() {
    this(NO_VALUES);
  }

  LuaValues(double number) {
    this.values = null;
    this.number = number;
  }

  LuaValues(@Nullable Object[] values) {
    this.values = values;
    this.number = 0;
  }

  /** Returns these values, as the results of a {@link JavaFunction}. */
  public static LuaValues of(@Nullable Object... values) {
    return new LuaValues(values == null ? new Object[1] : values.clone());
  }

  /** Returns how many values there are, nils included. */
  public int size() {
    return values == null ? 1 : values.length;
  }

  /** Returns a value in its <a href="package-summary.html#values">natural form</a>. */
  public @Nullable Object get(int position) {
    if (checked(position) > size()) {
      return null;
    }
    return values == null ? (Object) number : values[position - 1];
  }

  /**
   * Returns a value as a Java type, or null for nil unless the type is primitive. The type may be:
   *
   * <ul>
   *   <li>a primitive or its wrapper, {@code BigInteger} or {@code BigDecimal}; only {@code double}
   *       and {@code float} round, and the others get the digits of a string exactly or not at all;
   *   <li>{@code String}, {@code byte[]} or an enum;
   *   <li>{@code List}, {@code Set}, {@code Map} or an array, for a {@linkplain LuaTable#toMap
   *       copy} of a table;
   *   <li>an interface with one abstract method, which then calls a Lua function;
   *   <li>a handle, or the class of the Java object that a userdata holds.
   * </ul>
   */
  @SuppressWarnings("unchecked") // The class of a primitive cannot cast its wrapper.
  public <T> @Nullable T get(int position, Class<T> type) {
    return (T) convertOrFail(position, type);
  }

  /**
   * Returns a string. Bytes that are not UTF-8 become U+FFFD; ask for {@code byte[]} to keep them.
   */
  public String string(int position) {
    return get(position) instanceof String text ? text : required(position, String.class);
  }

  /** Returns a number. */
  public double number(int position) {
    if (values == null && position == 1) {
      return number;
    }
    return get(position) instanceof Double found ? found : required(position, double.class);
  }

  /** Returns a number that must be whole and fit an {@code int}. */
  public int integer(int position) {
    // A string goes the long way, since rounding it to a double could hide a fraction.
    double found = isNumber(position) ? number(position) : Double.NaN;
    return (int) found == found ? (int) found : required(position, int.class);
  }

  /** Returns whether a value counts as true in Lua: it is neither nil nor false. */
  public boolean isTrue(int position) {
    Object value = get(position);
    return value instanceof Boolean flag ? flag : value != null;
  }

  /** Returns a table. */
  public LuaTable table(int position) {
    return required(position, LuaTable.class);
  }

  /** Returns a function. */
  public LuaFunction function(int position) {
    return required(position, LuaFunction.class);
  }

  /** Returns all values, in a list that cannot be changed and has null for nil. */
  public List<@Nullable Object> toList() {
    return Collections.unmodifiableList(Arrays.asList(toArray()));
  }

  /** Returns the values as a list shows them. */
  @Override
  public String toString() {
    return toList().toString();
  }

  /** Returns the first value as the result of an interface's method. */
  @Nullable Object resultAs(Type wanted) {
    return wanted == void.class || wanted == boolean.class
        ? (Object) isTrue(1)
        : convertOrFail(1, wanted);
  }

  private @Nullable Object convertOrFail(int position, Type type) {
    try {
      return convert(position, type);
    } catch (Mismatch mismatch) {
      throw mismatch(position, mismatch.problem(position > size()));
    } catch (OutOfMemoryError jvmIsFull) {
      throw ApiBridge.INSTANCE.noMemory(null);
    }
  }

  boolean isNumber(int position) {
    return values == null ? position == 1 : get(position) instanceof Double;
  }

  @Nullable Object[] toArray() {
    return values == null ? new Object[] {number} : values;
  }

  @Nullable Object convert(int position, Type type) {
    return HandleBridge.COERCION.convert(get(position), type);
  }

  LuaException mismatch(int position, String problem) {
    return new LuaException("bad result #" + position + " (" + problem + ")");
  }

  static int checked(int position) {
    if (position < 1) {
      throw new IndexOutOfBoundsException("Lua values are counted from 1, not " + position);
    }
    return position;
  }

  private <T> T required(int position, Class<T> type) {
    T value = get(position, type);
    if (value == null) {
      throw mismatch(
          position, HandleBridge.COERCION.mismatch(null, type).problem(position > size()));
    }
    return value;
  }
}
