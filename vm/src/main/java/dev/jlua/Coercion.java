package dev.jlua;

import static dev.jlua.vm.interop.Overloads.NO_FIT;

import dev.jlua.vm.interop.Types;
import dev.jlua.vm.text.NumberText;
import java.lang.reflect.Type;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Turns a value's natural form into the Java type that is asked for, and says how well it fits. */
final class Coercion {
  private static final int EXACT = 0;
  private static final int CLOSE = 2;
  private static final int SUPERTYPE = 7;
  private static final int ANY_OBJECT = 9;

  /** A number as text, or text as a number: only if nothing else fits. */
  private static final int OTHER_LUA_TYPE = 20;

  /** A BigInteger or BigDecimal is made only if no other type will take the value. */
  private static final int UNBOUNDED_NUMBER = 30;

  private Coercion() {}

  /** A value does not fit. The catcher knows whether it was an argument, a result or a field. */
  static final class Mismatch extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Mismatch(String problem) {
      super(problem, null, false, false);
    }

    String problem(boolean wasAbsent) {
      String problem = String.valueOf(getMessage());
      return wasAbsent ? problem.replace("got nil", "got no value") : problem;
    }
  }

  static boolean isContainer(Class<?> type) {
    return type == List.class
        || type == Map.class
        || type == Set.class
        || type == Collection.class
        || type == Iterable.class
        || (type.isArray() && type != byte[].class);
  }

  /** Returns how badly a value fits a type, from 0 up, or {@code NO_FIT}. */
  static int cost(@Nullable Object value, Class<?> wanted) {
    if (value == null) {
      return wanted.isPrimitive() ? NO_FIT : EXACT;
    }
    Class<?> type = Types.box(wanted);
    if (value instanceof Number && NumberFit.isNumberType(type)) {
      return numberCost(value, type);
    } else if (type.isInstance(value)) {
      return type == value.getClass() ? EXACT : type == Object.class ? ANY_OBJECT : SUPERTYPE;
    } else if (value instanceof Double) {
      return type == String.class || type == byte[].class ? OTHER_LUA_TYPE : NO_FIT;
    } else if (value instanceof String text) {
      return textCost(text, type);
    } else if (value instanceof byte[]) {
      return type == String.class ? OTHER_LUA_TYPE : NO_FIT;
    } else if (value instanceof LuaTable table && isContainer(type)) {
      return (type == Map.class) == (table.length() == 0) ? CLOSE : CLOSE + 1;
    } else if (value instanceof LuaFunction) {
      return Types.isFunctionalInterface(type) ? CLOSE : NO_FIT;
    }
    return value instanceof LuaUserdata holder && type.isInstance(holder.payload())
        ? CLOSE
        : NO_FIT;
  }

  private static int numberCost(Object value, Class<?> type) {
    if (NumberFit.isUnbounded(type) && type.isInstance(value)) {
      return EXACT;
    } else if (NumberFit.fit(value, type) == null) {
      return NO_FIT;
    }
    return NumberFit.rank(type) + (NumberFit.isUnbounded(type) ? UNBOUNDED_NUMBER : 0);
  }

  private static int textCost(String text, Class<?> type) {
    if (NumberFit.isNumberType(type)) {
      int cost = numberCost(text, type);
      return cost == NO_FIT ? NO_FIT : OTHER_LUA_TYPE + cost;
    }
    boolean fits =
        type == byte[].class
            || (type == Character.class && text.length() == 1)
            || constant(type, text) != null;
    return fits ? SUPERTYPE + 1 : NO_FIT;
  }

  /** Converts a value, or throws {@link Mismatch}. */
  static @Nullable Object convert(@Nullable Object value, Type wanted) {
    Class<?> raw = Types.erase(wanted);
    if (cost(value, raw) == NO_FIT) {
      throw mismatch(value, raw);
    }
    Class<?> type = Types.box(raw);
    if (value == null || type.isInstance(value)) {
      return value;
    } else if (NumberFit.isNumberType(type) && !(value instanceof LuaUserdata)) {
      return NumberFit.fit(value, type);
    } else if (value instanceof Double number) {
      return fromText(NumberText.toText(number), type);
    } else if (value instanceof String text) {
      return fromText(text, type);
    } else if (value instanceof byte[] bytes) {
      return new String(bytes, StandardCharsets.UTF_8);
    } else if (value instanceof LuaTable table) {
      return table.copy(wanted);
    } else if (value instanceof LuaFunction function) {
      return Callback.create(function, wanted);
    }
    return ((LuaUserdata) value).payload();
  }

  private static @Nullable Object fromText(String text, Class<?> type) {
    if (type == String.class) {
      return text;
    } else if (type == byte[].class) {
      return text.getBytes(StandardCharsets.UTF_8);
    } else if (type == Character.class) {
      return text.charAt(0);
    }
    return constant(type, text);
  }

  private static @Nullable Object constant(Class<?> type, String name) {
    if (type.isEnum()) {
      for (Object constant : type.getEnumConstants()) {
        if (((Enum<?>) constant).name().equals(name)) {
          return constant;
        }
      }
    }
    return null;
  }

  static Mismatch mismatch(@Nullable Object value, Class<?> wanted) {
    Class<?> type = Types.box(wanted);
    String problem = NumberFit.isNumberType(type) ? NumberFit.problem(value) : null;
    if (problem != null) {
      return new Mismatch(problem);
    }
    if (type.isEnum() && value instanceof String name) {
      return new Mismatch("invalid option '" + name + "'");
    }
    return new Mismatch(luaName(type) + " expected, got " + typeName(value));
  }

  /** Returns a value's Lua type, or for a Java object its class. */
  static String typeName(@Nullable Object value) {
    if (value == null) {
      return "nil";
    }
    Class<?> type = value.getClass();
    return NumberFit.isUnbounded(type) ? type.getSimpleName() : luaName(type);
  }

  private static String luaName(Class<?> type) {
    if (NumberFit.isNumberType(type) || type == Number.class) {
      return "number";
    } else if (type == String.class || type == byte[].class || type == CharSequence.class) {
      return "string";
    } else if (type == Boolean.class) {
      return "boolean";
    } else if (type == LuaTable.class || isContainer(type)) {
      return "table";
    } else if (type == LuaFunction.class || Types.isFunctionalInterface(type)) {
      return "function";
    } else if (type == LuaCoroutine.class) {
      return "thread";
    }
    return type == LuaUserdata.class ? "userdata" : type.getSimpleName();
  }
}
