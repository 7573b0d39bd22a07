package dev.jlua.vm.host.convert;

import dev.jlua.vm.heap.value.LuaType;
import dev.jlua.vm.text.NumberText;
import java.lang.reflect.Type;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Turns a value's natural form into the Java type that is asked for, and says how well it fits. */
public final class Coercion {
  /** The cost of a value that a type cannot hold. */
  public static final int NO_FIT = -1;

  private static final int EXACT = 0;
  private static final int CLOSE = 2;
  private static final int SUPERTYPE = 7;
  private static final int ANY_OBJECT = 9;

  /** A number as text, or text as a number: only if nothing else fits. */
  private static final int OTHER_LUA_TYPE = 20;

  /** A BigInteger or BigDecimal is made only if no other type will take the value. */
  private static final int UNBOUNDED_NUMBER = 30;

  private final HandleAccess handles;

  public Coercion(HandleAccess handles) {
    this.handles = handles;
  }

  /** Whether a table is copied when this type is asked for. */
  public static boolean isContainer(Class<?> type) {
    return type == List.class
        || type == Map.class
        || type == Set.class
        || type == Collection.class
        || type == Iterable.class
        || (type.isArray() && type != byte[].class);
  }

  /** Returns how badly a value fits a type, from 0 up, or {@code NO_FIT}. */
  public int cost(@Nullable Object value, Class<?> wanted) {
    if (value == null) {
      return wanted.isPrimitive() ? NO_FIT : EXACT;
    }
    Class<?> type = GenericTypes.box(wanted);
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
    }
    LuaType luaType = handles.luaTypeOf(value.getClass());
    if (luaType == LuaType.TABLE && isContainer(type)) {
      return (type == Map.class) == (handles.lengthOf(value) == 0) ? CLOSE : CLOSE + 1;
    } else if (luaType == LuaType.FUNCTION) {
      return GenericTypes.isFunctionalInterface(type) ? CLOSE : NO_FIT;
    }
    return luaType == LuaType.USERDATA && type.isInstance(handles.payloadOf(value))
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
  public @Nullable Object convert(@Nullable Object value, Type wanted) {
    Class<?> raw = GenericTypes.erase(wanted);
    if (cost(value, raw) == NO_FIT) {
      throw mismatch(value, raw);
    }
    Class<?> type = GenericTypes.box(raw);
    if (value == null || type.isInstance(value)) {
      return value;
    } else if (NumberFit.isNumberType(type)
        && (value instanceof Number || value instanceof String)) {
      return NumberFit.fit(value, type);
    } else if (value instanceof Double number) {
      return fromText(NumberText.toText(number), type);
    } else if (value instanceof String text) {
      return fromText(text, type);
    } else if (value instanceof byte[] bytes) {
      return new String(bytes, StandardCharsets.UTF_8);
    } else if (isTable(value)) {
      return handles.copyOf(value, wanted);
    }
    return handles.luaTypeOf(value.getClass()) == LuaType.FUNCTION
        ? handles.implement(value, wanted)
        : handles.payloadOf(value);
  }

  public boolean isTable(@Nullable Object value) {
    return value != null && handles.luaTypeOf(value.getClass()) == LuaType.TABLE;
  }

  /** Closes a value if it is the handle of a table that was only copied into this type. */
  public void releaseIfCopied(@Nullable Object value, Class<?> type) {
    if (isTable(value) && isContainer(type)) {
      handles.release(value);
    }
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

  public Mismatch mismatch(@Nullable Object value, Class<?> wanted) {
    Class<?> type = GenericTypes.box(wanted);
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
  public String typeName(@Nullable Object value) {
    if (value == null) {
      return "nil";
    }
    Class<?> type = value.getClass();
    return NumberFit.isUnbounded(type) ? type.getSimpleName() : luaName(type);
  }

  private String luaName(Class<?> type) {
    if (NumberFit.isNumberType(type) || type == Number.class) {
      return "number";
    } else if (type == String.class || type == byte[].class || type == CharSequence.class) {
      return "string";
    } else if (type == Boolean.class) {
      return "boolean";
    } else if (isContainer(type)) {
      return "table";
    } else if (GenericTypes.isFunctionalInterface(type)) {
      return "function";
    }
    LuaType luaType = handles.luaTypeOf(type);
    return luaType == null ? type.getSimpleName() : luaType.luaName();
  }
}
