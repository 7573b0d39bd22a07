package dev.jlua;

import dev.jlua.vm.interop.Members;
import dev.jlua.vm.interop.Overloads;
import dev.jlua.vm.interop.Property;
import java.lang.reflect.Array;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** The metamethods through which one state sees the allowed members of one class. */
final class JavaBinding {
  private final Lua lua;
  private final Members members;

  /** Made when a script first names them. */
  private final Map<String, LuaFunction> methods = new HashMap<>();

  JavaBinding(Lua lua, Members members) {
    this.lua = lua;
    this.members = members;
  }

  LuaTable metatable() {
    LuaTable metatable =
        lua.newTable()
            .set("__metatable", "Java object")
            .define("__index", this::index)
            .define("__newindex", this::assign);
    Overloads toString = members.methods("toString");
    if (toString != null && !members.isStatic()) {
      metatable.define("__tostring", arguments -> invoke(toString, arguments));
    }
    return metatable;
  }

  private @Nullable Object index(Arguments arguments) throws Exception {
    Object target = self(arguments);
    String name = arguments.string(2);
    LuaFunction method = methods.get(name);
    if (method != null) {
      return method;
    }
    Property property = members.property(name);
    if (property != null) {
      try {
        return property.get(target);
      } catch (InvocationTargetException wrapper) {
        throw unwrap(wrapper);
      }
    }
    Overloads overloads = members.methods(name);
    if (overloads == null) {
      throw noMember(target, name);
    }
    method = lua.newFunction(given -> invoke(overloads, given));
    methods.put(name, method);
    return method;
  }

  private Object assign(Arguments arguments) throws IllegalAccessException {
    Object target = self(arguments);
    String name = arguments.string(2);
    Property property = members.property(name);
    if (property == null && members.methods(name) == null) {
      throw noMember(target, name);
    }
    if (property == null || !property.isWritable()) {
      throw new LuaException("member '" + name + "' of " + members.name() + " is read-only");
    }
    try {
      property.set(target, Coercion.convert(arguments.get(3), property.type()));
    } catch (Coercion.Mismatch mismatch) {
      throw new LuaException(
          "bad value for field '" + name + "' (" + mismatch.problem(false) + ")");
    }
    return LuaValues.NONE;
  }

  private LuaException noMember(Object target, String name) {
    Class<?> type = members.isStatic() ? (Class<?>) target : target.getClass();
    return new LuaException(type.getSimpleName() + " has no allowed member '" + name + "'");
  }

  private Object self(Arguments arguments) {
    Object target = arguments.get(1);
    if (target == null || !members.appliesTo(target)) {
      throw arguments.error(1, members.name() + " expected, got " + Coercion.typeName(target));
    }
    return target;
  }

  private @Nullable Object invoke(Overloads overloads, Arguments arguments) throws Exception {
    int skipped = members.isStatic() ? 0 : 1;
    Object target = members.isStatic() ? null : self(arguments);
    @Nullable Object[] values = Arrays.copyOfRange(arguments.toArray(), skipped, arguments.size());
    Overloads.Choice choice = overloads.choose(values, Coercion::cost);
    if (choice == null) {
      StringJoiner types = new StringJoiner(", ", "(", ")");
      for (int index = 0; index < Math.min(values.length, 10); index++) {
        types.add(Coercion.typeName(values[index]));
      }
      throw new LuaException(
          "no overload of " + members.name() + "." + overloads.name() + " takes " + types);
    }
    int fixedCount = choice.fixedCount();
    @Nullable Object[] converted = new Object[choice.parameterCount()];
    for (int index = 0; index < fixedCount; index++) {
      converted[index] = convert(arguments, values, index, skipped, choice.typeAt(index));
    }
    if (fixedCount < converted.length) {
      Object rest = Array.newInstance(choice.classAt(fixedCount), values.length - fixedCount);
      // A script must not fill the JVM by passing one table or long string thousands of times.
      Map<@Nullable Object, @Nullable Object> copies = new HashMap<>();
      for (int index = fixedCount; index < values.length; index++) {
        Object value = values[index];
        boolean isLarge =
            value instanceof LuaTable || value instanceof String || value instanceof byte[];
        Object item = isLarge ? copies.get(value) : null;
        if (item == null) {
          item = convert(arguments, values, index, skipped, choice.typeAt(index));
          if (isLarge) {
            copies.put(value, item);
          }
        }
        Array.set(rest, index - fixedCount, item);
      }
      converted[fixedCount] = rest;
    }
    for (int index = 0; index < values.length; index++) {
      if (values[index] instanceof LuaTable copied && Coercion.isContainer(choice.classAt(index))) {
        copied.close();
      }
    }
    try {
      Object result = choice.invoke(target, converted);
      return choice.isVoid() ? LuaValues.NONE : result;
    } catch (InvocationTargetException wrapper) {
      throw unwrap(wrapper);
    }
  }

  private static @Nullable Object convert(
      Arguments arguments, @Nullable Object[] values, int index, int skipped, Type type) {
    Object value = index < values.length ? values[index] : null;
    try {
      return Coercion.convert(value, type);
    } catch (Coercion.Mismatch mismatch) {
      throw arguments.error(index + skipped + 1, mismatch.problem(index >= values.length));
    }
  }

  private static Exception unwrap(InvocationTargetException wrapper) {
    if (wrapper.getCause() instanceof Error error) {
      throw error;
    }
    return wrapper.getCause() instanceof Exception thrown ? thrown : wrapper;
  }
}
