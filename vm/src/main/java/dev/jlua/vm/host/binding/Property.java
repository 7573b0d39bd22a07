package dev.jlua.vm.host.binding;

import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;

/** A field, or a record's component. */
final class Property {
  private final Member member;

  Property(Member member) {
    this.member = member;
  }

  @Nullable Object get(Object target) throws IllegalAccessException, InvocationTargetException {
    return member instanceof Field field ? field.get(target) : ((Method) member).invoke(target);
  }

  boolean isWritable() {
    return member instanceof Field && !Modifier.isFinal(member.getModifiers());
  }

  /** Returns the type of a writable property. */
  Type type() {
    return ((Field) member).getGenericType();
  }

  void set(Object target, @Nullable Object value) throws IllegalAccessException {
    ((Field) member).set(target, value);
  }
}
