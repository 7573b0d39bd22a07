package dev.jlua.vm.host.binding;

import dev.jlua.vm.host.convert.GenericTypes;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Constructor;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The classes and members that a host has chosen. Adding to it gives a new list. */
public final class AllowList {
  /** The name of a class's constructors. */
  static final String CONSTRUCTOR = "new";

  /** With any of these, a script could reach everything else. */
  private static final Set<Class<?>> REFLECTION =
      Set.of(Class.class, Module.class, ModuleLayer.class, Object.class);

  private static final Set<String> REFLECTION_PACKAGES =
      Set.of("java.lang.reflect", "java.lang.invoke", "java.beans", "sun.misc", "sun.reflect");

  private final Map<Class<?>, List<Member>> allowed;
  private final Map<Class<?>, Members> instanceMembers = new ConcurrentHashMap<>();
  private final Map<Class<?>, Members> staticMembers = new ConcurrentHashMap<>();

  private AllowList(Map<Class<?>, List<Member>> allowed) {
    this.allowed = allowed;
  }

  /** Adds the named public members of a type, or for no names all that it declares itself. */
  public static AllowList extend(@Nullable AllowList list, Class<?> type, List<String> names) {
    if (isReflection(type)) {
      throw new IllegalArgumentException(type.getName() + " cannot be allowed: it is reflection");
    }
    if (type.isPrimitive() || type.isArray()) {
      throw new IllegalArgumentException(type.getTypeName() + " has no members to allow");
    }
    Map<Class<?>, List<Member>> all = new LinkedHashMap<>(list == null ? Map.of() : list.allowed);
    List<Member> chosen = new ArrayList<>(all.getOrDefault(type, List.of()));
    List<String> missing = new ArrayList<>(names);
    for (Member member : publicMembers(type)) {
      String name = nameOf(member);
      if (names.isEmpty() ? member.getDeclaringClass() == type : names.contains(name)) {
        if (!((AccessibleObject) member).trySetAccessible()) {
          throw new IllegalArgumentException(
              member + " is not accessible: make its class public, or open it to dev.jlua.vm");
        }
        chosen.add(member);
        missing.removeIf(name::equals);
      }
    }
    if (!missing.isEmpty()) {
      throw new IllegalArgumentException(
          type.getName() + " has no public member '" + missing.get(0) + "' that can be allowed");
    }
    all.put(type, chosen);
    return new AllowList(all);
  }

  private static boolean isReflection(Class<?> type) {
    return REFLECTION.contains(type)
        || ClassLoader.class.isAssignableFrom(type)
        || REFLECTION_PACKAGES.contains(type.getPackageName());
  }

  private static List<Member> publicMembers(Class<?> type) {
    List<Member> members = new ArrayList<>(Arrays.asList(type.getFields()));
    for (Method method : type.getMethods()) {
      boolean isObjectsOwn =
          method.getDeclaringClass() == Object.class && Modifier.isFinal(method.getModifiers());
      if (!isObjectsOwn && !isRedundantBridge(method)) {
        members.add(method);
      }
    }
    if (!Modifier.isAbstract(type.getModifiers())) {
      members.addAll(Arrays.asList(type.getConstructors()));
    }
    return members;
  }

  /** Some bridges are the only way to a method that is inherited from a hidden class. */
  private static boolean isRedundantBridge(Method method) {
    if (method.isBridge()) {
      for (Method other : method.getDeclaringClass().getDeclaredMethods()) {
        if (!other.isBridge()
            && other.getName().equals(method.getName())
            && other.getParameterCount() == method.getParameterCount()) {
          return true;
        }
      }
    }
    return false;
  }

  static String nameOf(Member member) {
    return member instanceof Constructor ? CONSTRUCTOR : member.getName();
  }

  /**
   * Returns what a script may use of an object: the members of all allowed types that it is an
   * instance of or, if it is an allowed class, that class's static members and constructors.
   */
  public Members membersOf(Object object) {
    return object instanceof Class<?> type
        ? staticMembers.computeIfAbsent(type, this::findStatic)
        : instanceMembers.computeIfAbsent(object.getClass(), this::findInstance);
  }

  private Members findStatic(Class<?> type) {
    List<Member> members = allowed.get(type);
    return members == null ? Members.NONE : new Members(type, true, members);
  }

  private Members findInstance(Class<?> type) {
    List<Member> members = new ArrayList<>();
    boolean isAllowed = false;
    for (Map.Entry<Class<?>, List<Member>> entry : allowed.entrySet()) {
      if (entry.getKey().isAssignableFrom(type)) {
        members.addAll(entry.getValue());
        isAllowed = true;
      }
    }
    boolean isPlainValue = GenericTypes.isWrapper(type);
    return isAllowed && !isPlainValue && !isReflection(type)
        ? new Members(type, false, members)
        : Members.NONE;
  }
}
