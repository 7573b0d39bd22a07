package dev.jlua.vm.interop;

import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;

/** A field, or a record's component. */
public final class Property {
  private final Member member;

  Property(Member member) {
    this.member = member;
  }

  public @Nullable Object get(Object target)
      throws IllegalAccessException, InvocationTargetException {
    return member instanceof Field field ? field.get(target) : ((Method) member).invoke(target);
  }

  public boolean isWritable() {
    return member instanceof Field && !Modifier.isFinal(member.getModifiers());
  }

  /** Returns the type of a writable property. */
  public Type type() {
    return ((Field) member).getGenericType();
  }

  public void set(Object target, @Nullable Object value) throws IllegalAccessException {
    ((Field) member).set(target, value);
  }
}
