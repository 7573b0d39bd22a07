package dev.jlua.vm.host.convert;

import java.lang.reflect.GenericArrayType;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** What conversion needs to know of Java's generic types. */
public final class GenericTypes {
  private static final Map<Class<?>, Class<?>> WRAPPERS =
      Map.of(
          boolean.class, Boolean.class,
          char.class, Character.class,
          byte.class, Byte.class,
          short.class, Short.class,
          int.class, Integer.class,
          long.class, Long.class,
          float.class, Float.class,
          double.class, Double.class);

  private static final Set<String> OBJECT_METHODS = Set.of("equals/1", "hashCode/0", "toString/0");

  private static final ClassValue<Boolean> IS_FUNCTIONAL =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          Set<String> methods = new HashSet<>();
          for (Method method : type.getMethods()) {
            if (Modifier.isAbstract(method.getModifiers()) && !isObjectMethod(method)) {
              methods.add(method.getName() + "/" + method.getParameterCount());
            }
          }
          return methods.size() == 1;
        }
      };

  private GenericTypes() {}

  /** Returns a primitive's wrapper, and any other class as it is. */
  public static Class<?> box(Class<?> type) {
    return type.isPrimitive() ? WRAPPERS.getOrDefault(type, type) : type;
  }

  public static boolean isWrapper(Class<?> type) {
    return WRAPPERS.containsValue(type);
  }

  /** Whether an interface's method only repeats one that every object has. */
  public static boolean isObjectMethod(Method method) {
    return OBJECT_METHODS.contains(method.getName() + "/" + method.getParameterCount());
  }

  public static boolean isFunctionalInterface(Class<?> type) {
    return type.isInterface() && !type.isSealed() && IS_FUNCTIONAL.get(type);
  }

  public static Class<?> erase(Type type) {
    if (type instanceof Class<?> plain) {
      return plain;
    } else if (type instanceof ParameterizedType generic) {
      return (Class<?>) generic.getRawType();
    } else if (type instanceof GenericArrayType array) {
      return erase(array.getGenericComponentType()).arrayType();
    } else if (type instanceof WildcardType wildcard) {
      return erase(wildcard.getUpperBounds()[0]);
    }
    return erase(((TypeVariable<?>) type).getBounds()[0]);
  }

  /** Returns a type argument, counted from 0, or {@code Object} for a raw type. */
  public static Type argument(Type type, int index) {
    if (!(type instanceof ParameterizedType generic)) {
      return Object.class;
    }
    Type argument = generic.getActualTypeArguments()[index];
    return argument instanceof WildcardType wildcard ? wildcard.getUpperBounds()[0] : argument;
  }

  /** Returns the type of an array's items. */
  public static Type component(Type array) {
    return array instanceof GenericArrayType generic
        ? generic.getGenericComponentType()
        : erase(array).getComponentType();
  }

  /** Returns what a type variable stands for in an interface, or else the type as it is. */
  public static Type resolve(Type type, Type context) {
    if (!(type instanceof TypeVariable<?>)) {
      return type;
    }
    Class<?> raw = erase(context);
    int index = Arrays.asList(raw.getTypeParameters()).indexOf(type);
    if (index >= 0) {
      return context instanceof ParameterizedType ? argument(context, index) : type;
    }
    for (Type parent : raw.getGenericInterfaces()) {
      Type found = resolve(type, parent);
      if (!found.equals(type)) {
        return resolve(found, context);
      }
    }
    return type;
  }
}
