package dev.jlua.vm.host.binding;

import dev.jlua.vm.host.convert.Coercion;
import dev.jlua.vm.host.convert.Mismatch;
import java.lang.reflect.Array;
import java.lang.reflect.InvocationTargetException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * Reads, writes and calls the allowed members of one class with a script's values. Misuse throws
 * {@link MemberError}, and what a member throws passes through.
 */
public final class MemberAccess {
  /** What a call of a {@code void} method gives. */
  public static final Object NO_RESULT = new Object();

  /** An error lists the types of so many arguments. */
  private static final int SHOWN_ARGUMENTS = 10;

  private final Members members;
  private final Coercion coercion;

  public MemberAccess(Members members, Coercion coercion) {
    this.members = members;
    this.coercion = coercion;
  }

  public boolean hasProperty(String name) {
    return members.property(name) != null;
  }

  public boolean hasMethod(String name) {
    return members.methods(name) != null;
  }

  /** Whether {@code tostring} may call the object's {@code toString}. */
  public boolean hasToString() {
    return !members.isStatic() && hasMethod("toString");
  }

  /** Returns a call's first argument, which must be an object that these members apply to. */
  public Object checkedTarget(@Nullable Object target) {
    if (target == null || !members.appliesTo(target)) {
      throw new MemberError(1, members.name() + " expected, got " + coercion.typeName(target));
    }
    return target;
  }

  /** Returns a field or a record's component. */
  public @Nullable Object get(Object target, String name) throws Exception {
    Property property = members.property(name);
    if (property == null) {
      throw noMember(target, name);
    }
    try {
      return property.get(target);
    } catch (InvocationTargetException wrapper) {
      throw unwrap(wrapper);
    }
  }

  public void set(Object target, String name, @Nullable Object value)
      throws IllegalAccessException {
    Property property = members.property(name);
    if (property == null && !hasMethod(name)) {
      throw noMember(target, name);
    }
    if (property == null || !property.isWritable()) {
      throw new MemberError("member '" + name + "' of " + members.name() + " is read-only");
    }
    try {
      property.set(target, coercion.convert(value, property.type()));
    } catch (Mismatch mismatch) {
      throw new MemberError("bad value for field '" + name + "' (" + mismatch.problem(false) + ")");
    }
  }

  private MemberError noMember(Object target, String name) {
    Class<?> type = members.isStatic() ? (Class<?>) target : target.getClass();
    return new MemberError(type.getSimpleName() + " has no allowed member '" + name + "'");
  }

  /** Calls a method that {@link #hasMethod} has found. Unless it is static, its object is first. */
  public @Nullable Object invoke(String name, @Nullable Object[] arguments) throws Exception {
    Overloads overloads = Objects.requireNonNull(members.methods(name));
    Object target = null;
    @Nullable Object[] values = arguments;
    if (!members.isStatic()) {
      target = checkedTarget(arguments.length == 0 ? null : arguments[0]);
      values = Arrays.copyOfRange(arguments, 1, arguments.length);
    }
    Overloads.Choice choice = overloads.choose(values, coercion);
    if (choice == null) {
      throw noOverload(overloads, values);
    }
    @Nullable Object[] converted = convertAll(choice, values);
    try {
      Object result = choice.invoke(target, converted);
      return choice.isVoid() ? NO_RESULT : result;
    } catch (InvocationTargetException wrapper) {
      throw unwrap(wrapper);
    }
  }

  private MemberError noOverload(Overloads overloads, @Nullable Object[] values) {
    StringJoiner types = new StringJoiner(", ", "(", ")");
    for (int index = 0; index < Math.min(values.length, SHOWN_ARGUMENTS); index++) {
      types.add(coercion.typeName(values[index]));
    }
    return new MemberError(
        "no overload of " + members.name() + "." + overloads.name() + " takes " + types);
  }

  private @Nullable Object[] convertAll(Overloads.Choice choice, @Nullable Object[] values) {
    int fixedCount = choice.fixedCount();
    @Nullable Object[] converted = new Object[choice.parameterCount()];
    for (int index = 0; index < fixedCount; index++) {
      converted[index] = convert(choice, values, index);
    }
    if (fixedCount < converted.length) {
      converted[fixedCount] = gather(choice, values);
    }
    for (int index = 0; index < values.length; index++) {
      coercion.releaseIfCopied(values[index], choice.classAt(index));
    }
    return converted;
  }

  /** Makes the array of a method with varargs. */
  private Object gather(Overloads.Choice choice, @Nullable Object[] values) {
    int first = choice.fixedCount();
    Object rest = Array.newInstance(choice.classAt(first), Math.max(0, values.length - first));
    // A script must not fill the JVM by passing one table or long string thousands of times.
    Map<@Nullable Object, @Nullable Object> copies = new HashMap<>();
    for (int index = first; index < values.length; index++) {
      Object value = values[index];
      boolean isLarge =
          value instanceof String || value instanceof byte[] || coercion.isTable(value);
      Object item = isLarge ? copies.get(value) : null;
      if (item == null) {
        item = convert(choice, values, index);
        // Each handle that the method gets must be its own to close.
        if (isLarge && item != value) {
          copies.put(value, item);
        }
      }
      Array.set(rest, index - first, item);
    }
    return rest;
  }

  private @Nullable Object convert(Overloads.Choice choice, @Nullable Object[] values, int index) {
    try {
      return coercion.convert(index < values.length ? values[index] : null, choice.typeAt(index));
    } catch (Mismatch mismatch) {
      int number = index + (members.isStatic() ? 1 : 2);
      throw new MemberError(number, mismatch.problem(index >= values.length));
    }
  }

  private static Exception unwrap(InvocationTargetException wrapper) {
    if (wrapper.getCause() instanceof Error error) {
      throw error;
    }
    return wrapper.getCause() instanceof Exception thrown ? thrown : wrapper;
  }
}
