package dev.jlua.vm.host.convert;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;

/** Lua functions in the guise of a Java interface. */
public final class InterfaceProxy implements InvocationHandler {
  private final Target target;
  private final Type type;

  /** Calls the Lua function that stands for a method. */
  public interface Target {
    /** Returns the function's first result as the type that is wanted. */
    @Nullable Object call(String method, @Nullable Object[] arguments, Type wanted);
  }

  private InterfaceProxy(Target target, Type type) {
    this.target = target;
    this.type = type;
  }

  /** Is {@link #implement} for an interface that must have one abstract method. */
  public static Object implementFunctional(Type type, Target target) {
    Class<?> raw = GenericTypes.erase(type);
    if (!GenericTypes.isFunctionalInterface(raw)) {
      throw new IllegalArgumentException(
          raw.getName() + " is not an interface with one abstract method");
    }
    return implement(type, target);
  }

  public static Object implement(Type type, Target target) {
    Class<?> raw = GenericTypes.erase(type);
    return Proxy.newProxyInstance(
        raw.getClassLoader(), new Class<?>[] {raw}, new InterfaceProxy(target, type));
  }

  @Override
  public @Nullable Object invoke(Object proxy, Method method, @Nullable Object @Nullable [] given)
      throws Throwable {
    @Nullable Object[] arguments = given == null ? new Object[0] : given;
    if (method.getDeclaringClass() == Object.class) {
      return switch (method.getName()) {
        case "equals" -> proxy == arguments[0];
        case "hashCode" -> System.identityHashCode(proxy);
        default -> "a Lua " + type.getTypeName();
      };
    }
    if (method.isDefault()) {
      return InvocationHandler.invokeDefault(proxy, method, arguments);
    }
    Type wanted = GenericTypes.resolve(method.getGenericReturnType(), type);
    return target.call(method.getName(), arguments, wanted);
  }
}
