package dev.jlua.vm.host.convert;

import dev.jlua.vm.text.NumberText;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Fits a number, or a string that spells one, into a Java number type. Only {@code double} and
 * {@code float} round. Every other type gets the exact value or none.
 */
public final class NumberFit {
  /** In the order in which a whole number prefers them. */
  private static final List<Class<?>> TYPES =
      List.of(
          Long.class,
          Integer.class,
          Double.class,
          Float.class,
          Short.class,
          Byte.class,
          BigInteger.class,
          BigDecimal.class);

  private NumberFit() {}

  static boolean isNumberType(Class<?> type) {
    return TYPES.contains(type);
  }

  /** Whether a type's instances can be of any size. */
  public static boolean isUnbounded(Class<?> type) {
    return type == BigInteger.class || type == BigDecimal.class;
  }

  /** Returns 0 for the type that numbers like best, and more for the others. */
  static int rank(Class<?> type) {
    return TYPES.indexOf(type);
  }

  /** Returns a value as one of the number types, or null if it does not fit. */
  static @Nullable Number fit(@Nullable Object value, Class<?> type) {
    if (type.isInstance(value)) {
      return (Number) value;
    }
    Double rounded = rounded(value);
    if (value == null || rounded == null || type == Double.class) {
      return rounded;
    } else if (type == Float.class) {
      return rounded.floatValue();
    } else if (value instanceof Double && !isUnbounded(type)) {
      double number = rounded;
      return (double) (long) number == number && number != 0x1p63
          ? narrow((long) number, type)
          : null;
    }
    BigDecimal exact = exact(value);
    if (exact == null || type == BigDecimal.class) {
      return exact;
    }
    BigInteger whole = whole(exact);
    if (whole == null || type == BigInteger.class) {
      return whole;
    }
    return whole.bitLength() < Long.SIZE ? narrow(whole.longValue(), type) : null;
  }

  /** Says why a value fits no whole type, or returns null if it is no number at all. */
  static @Nullable String problem(@Nullable Object value) {
    Double rounded = rounded(value);
    if (value == null || rounded == null) {
      return null;
    }
    BigDecimal exact = exact(value);
    boolean isWhole = exact == null ? !rounded.isNaN() : whole(exact) != null;
    return isWhole ? "number out of range" : "number has no integer representation";
  }

  private static @Nullable Double rounded(@Nullable Object value) {
    if (value instanceof String text) {
      byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
      double number = NumberText.parse(bytes, 0, bytes.length);
      return NumberText.failed(number) ? null : number;
    }
    return value instanceof Number number ? number.doubleValue() : null;
  }

  private static @Nullable BigDecimal exact(Object value) {
    if (value instanceof String text) {
      return ExactNumeral.parse(text);
    } else if (value instanceof BigDecimal decimal) {
      return decimal;
    } else if (value instanceof BigInteger whole) {
      return new BigDecimal(whole);
    }
    double number = ((Number) value).doubleValue();
    long whole = ((Number) value).longValue();
    if (!(value instanceof Double || value instanceof Float) && (double) whole == number) {
      return BigDecimal.valueOf(whole);
    } else if (!Double.isFinite(number)) {
      return null;
    }
    // A script that wrote 0.1 means those digits, not the 55 of the nearest double.
    return number == Math.rint(number) ? new BigDecimal(number) : BigDecimal.valueOf(number);
  }

  private static @Nullable BigInteger whole(BigDecimal exact) {
    BigInteger whole = exact.toBigInteger();
    return new BigDecimal(whole).compareTo(exact) == 0 ? whole : null;
  }

  private static @Nullable Number narrow(long whole, Class<?> type) {
    Number narrowed;
    if (type == Integer.class) {
      narrowed = (int) whole;
    } else if (type == Short.class) {
      narrowed = (short) whole;
    } else if (type == Byte.class) {
      narrowed = (byte) whole;
    } else {
      narrowed = whole;
    }
    return narrowed.longValue() == whole ? narrowed : null;
  }
}
