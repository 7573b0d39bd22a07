package dev.jlua.suite.compatibility;

import static java.util.stream.Collectors.joining;

import dev.jlua.Lua;
import dev.jlua.LuaScriptEngineFactory;
import java.io.IOException;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReader;
import java.lang.module.ModuleReference;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import javax.script.ScriptEngineFactory;

/**
 * Says what a Java program may rely on, one promise a line. The lines are so chosen that a change
 * which breaks a program, as source or as a class file, takes one away, while additions take none.
 */
final class ApiPromises {
  private final SortedSet<String> lines = new TreeSet<>();

  private ApiPromises() {}

  /** Prints the promises of the jars on the class path, to store with a release. */
  public static void main(String[] arguments) throws Exception {
    ofThisBuild().forEach(System.out::println);
  }

  static SortedSet<String> ofThisBuild()
      throws IOException, ClassNotFoundException, URISyntaxException {
    ApiPromises promises = new ApiPromises();
    promises.addModuleOf(Lua.class);
    promises.addModuleOf(Class.forName("dev.jlua.compiler.LuaCompiler"));
    ScriptEngineFactory factory = new LuaScriptEngineFactory();
    Stream.of(factory.getNames(), factory.getExtensions(), factory.getMimeTypes())
        .flatMap(List::stream)
        .forEach(name -> promises.lines.add("the script engine answers to " + name));
    return promises.lines;
  }

  static SortedSet<String> of(Class<?> type) {
    ApiPromises promises = new ApiPromises();
    promises.addType(type);
    return promises.lines;
  }

  private void addModuleOf(Class<?> member)
      throws IOException, ClassNotFoundException, URISyntaxException {
    Path location = Path.of(member.getProtectionDomain().getCodeSource().getLocation().toURI());
    ModuleReference module = ModuleFinder.of(location).findAll().iterator().next();
    String subject = "module " + module.descriptor().name();
    lines.add(subject + " exists");
    module.descriptor().requires().stream()
        .filter(other -> other.modifiers().contains(ModuleDescriptor.Requires.Modifier.TRANSITIVE))
        .forEach(other -> lines.add(subject + " brings " + other.name()));
    module.descriptor().provides().stream()
        .filter(offer -> !offer.service().startsWith("dev.jlua."))
        .forEach(offer -> lines.add(subject + " provides " + offer.service()));
    for (ModuleDescriptor.Exports exported : module.descriptor().exports()) {
      if (!exported.isQualified()) {
        lines.add(subject + " exports " + exported.source());
        addPackage(module, exported.source());
      }
    }
  }

  private void addPackage(ModuleReference module, String name)
      throws IOException, ClassNotFoundException {
    String topLevelClass = name.replace('.', '/') + "/\\w+\\.class";
    try (ModuleReader reader = module.open()) {
      for (String file : reader.list().filter(entry -> entry.matches(topLevelClass)).toList()) {
        String className = file.replace(".class", "").replace('/', '.');
        addType(Class.forName(className, false, Lua.class.getClassLoader()));
      }
    }
  }

  private void addType(Class<?> type) {
    if (!isOpen(type.getModifiers())) {
      return;
    }
    String subject = type.getName() + " ";
    String kind = type.isInterface() ? "an interface" : type.isEnum() ? "an enum" : "a class";
    lines.add(subject + "is " + kind + typeParameters(type.getTypeParameters()));
    addSupertypes(subject, type);
    List<Member> members = new ArrayList<>(List.of(type.getDeclaredConstructors()));
    members.addAll(List.of(type.getFields()));
    members.addAll(List.of(type.getMethods()));
    boolean extensible = isExtensible(type);
    if (extensible) {
      members.addAll(inheritedProtected(type));
      lines.add(subject + "can be extended by writing " + abstractMethods(members));
    }
    for (Member member : members) {
      int modifiers = member.getModifiers();
      if ((extensible ? isOpen(modifiers) : Modifier.isPublic(modifiers)) && isOurs(member)) {
        addMember(subject, member, extensible);
      }
    }
    Arrays.stream(type.getDeclaredClasses()).forEach(this::addType);
  }

  private void addSupertypes(String subject, Class<?> type) {
    List<Type> parents = new ArrayList<>(List.of(type.getGenericInterfaces()));
    List<Class<?>> rawParents = new ArrayList<>(List.of(type.getInterfaces()));
    if (type.getSuperclass() != null) {
      parents.add(type.getGenericSuperclass());
      rawParents.add(type.getSuperclass());
    }
    for (int i = 0; i < parents.size(); i++) {
      Class<?> parent = rawParents.get(i);
      if (isOpen(parent.getModifiers()) && !parent.getName().startsWith("java.lang.constant.")) {
        lines.add(subject + "is a " + parents.get(i).getTypeName());
      }
      addSupertypes(subject, parent);
    }
  }

  private void addMember(String subject, Member member, boolean extensible) {
    int modifiers = member.getModifiers();
    String text = (Modifier.isStatic(modifiers) ? "static " : "") + describe(member);
    boolean isConstructor = member instanceof Constructor;
    boolean cannotCall =
        isConstructor && Modifier.isAbstract(member.getDeclaringClass().getModifiers());
    if (Modifier.isPublic(modifiers) && !cannotCall) {
      lines.add(subject + "has " + text);
    }
    if (extensible) {
      lines.add(subject + "gives subclasses " + text);
    }
    boolean changeable = member instanceof Field || (extensible && !Modifier.isStatic(modifiers));
    if (changeable && !isConstructor && !Modifier.isFinal(modifiers)) {
      lines.add(subject + "lets others replace " + text);
    }
  }

  private static String describe(Member member) {
    if (member instanceof Field field) {
      return field.getGenericType().getTypeName() + " " + field.getName();
    }
    Executable code = (Executable) member;
    String parameters = names(Arrays.stream(code.getGenericParameterTypes()));
    String checked =
        names(
            Arrays.stream(code.getExceptionTypes())
                .filter(ApiPromises::isChecked)
                .map(Type.class::cast));
    return (code instanceof Method method
            ? method.getGenericReturnType().getTypeName() + " " + method.getName()
            : "new")
        + "("
        + (code.isVarArgs() ? parameters.replaceFirst("\\[]$", "...") : parameters)
        + ")"
        + typeParameters(code.getTypeParameters())
        + (checked.isEmpty() ? "" : " throws " + checked);
  }

  private static String typeParameters(TypeVariable<?>[] variables) {
    return Arrays.stream(variables)
        .map(variable -> " for " + variable + " extends " + names(Stream.of(variable.getBounds())))
        .collect(joining());
  }

  /** One more of these breaks every subclass, so they are one promise together. */
  private static List<String> abstractMethods(List<Member> members) {
    return members.stream()
        .filter(member -> Modifier.isAbstract(member.getModifiers()))
        .map(ApiPromises::describe)
        .sorted()
        .toList();
  }

  private static List<Member> inheritedProtected(Class<?> type) {
    List<Member> members = new ArrayList<>();
    for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
      members.addAll(List.of(owner.getDeclaredFields()));
      members.addAll(List.of(owner.getDeclaredMethods()));
    }
    members.removeIf(member -> !Modifier.isProtected(member.getModifiers()));
    return members;
  }

  private static boolean isExtensible(Class<?> type) {
    boolean constructible =
        Arrays.stream(type.getDeclaredConstructors()).anyMatch(made -> isOpen(made.getModifiers()));
    return (type.isInterface() || constructible)
        && !type.isSealed()
        && !Modifier.isFinal(type.getModifiers());
  }

  /** What a class inherits from the JDK, and so what it overrides, follows from its supertypes. */
  private static boolean isOurs(Member member) {
    if (member.getDeclaringClass().getClassLoader() == null) {
      return false;
    }
    return !(member instanceof Method method)
        || Arrays.stream(Object.class.getMethods())
            .noneMatch(base -> describe(base).equals(describe(method)));
  }

  private static boolean isChecked(Class<?> thrown) {
    return !RuntimeException.class.isAssignableFrom(thrown)
        && !Error.class.isAssignableFrom(thrown);
  }

  private static boolean isOpen(int modifiers) {
    return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
  }

  private static String names(Stream<Type> types) {
    return types.map(Type::getTypeName).collect(joining(", "));
  }
}
