package dev.jlua.vm.host.binding;

import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a script may use of the objects of one class, or of the class itself. */
public final class Members {
  /** Of an object that Lua can only hold and pass on. */
  public static final Members NONE = new Members(Object.class, false, List.of());

  private final Class<?> type;
  private final boolean isStatic;
  private final Map<String, Property> properties = new HashMap<>();
  private final Map<String, Overloads> methods = new HashMap<>();

  Members(Class<?> type, boolean isStatic, List<Member> allowed) {
    this.type = type;
    this.isStatic = isStatic;
    Map<String, List<Executable>> byName = new HashMap<>();
    for (Member member : allowed) {
      String name = AllowList.nameOf(member);
      if (isStatic != (member instanceof Constructor || Modifier.isStatic(member.getModifiers()))) {
        continue;
      }
      if (member instanceof Field || isComponent(member)) {
        properties.put(name, new Property(member));
      } else {
        byName.computeIfAbsent(name, key -> new ArrayList<>()).add((Executable) member);
      }
    }
    byName.forEach((name, all) -> methods.put(name, new Overloads(name, all)));
  }

  private static boolean isComponent(Member member) {
    Class<?> owner = member.getDeclaringClass();
    if (owner.isRecord() && member instanceof Method method) {
      for (RecordComponent component : owner.getRecordComponents()) {
        if (component.getAccessor().equals(method)) {
          return true;
        }
      }
    }
    return false;
  }

  String name() {
    return type.getSimpleName();
  }

  boolean isStatic() {
    return isStatic;
  }

  /** Whether these members may be used on an object. */
  boolean appliesTo(Object target) {
    return isStatic ? target == type : type.isInstance(target);
  }

  @Nullable Property property(String name) {
    return properties.get(name);
  }

  @Nullable Overloads methods(String name) {
    return methods.get(name);
  }
}
