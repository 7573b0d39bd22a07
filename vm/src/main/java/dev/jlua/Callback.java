package dev.jlua;

import dev.jlua.vm.interop.Types;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;

/** Lua functions in the guise of a Java interface. */
final class Callback implements InvocationHandler {
  private final Target target;
  private final Type type;

  /** Calls the Lua function that stands for a method. */
  interface Target {
    LuaValues call(String method, @Nullable Object[] arguments);
  }

  private Callback(Target target, Type type) {
    this.target = target;
    this.type = type;
  }

  static Object create(LuaFunction function, Type type) {
    Class<?> raw = Types.erase(type);
    if (!Types.isFunctionalInterface(raw)) {
      throw new IllegalArgumentException(
          raw.getName() + " is not an interface with one abstract method");
    }
    return implement(type, (method, arguments) -> function.call(arguments));
  }

  static Object implement(Type type, Target target) {
    Class<?> raw = Types.erase(type);
    return Proxy.newProxyInstance(
        raw.getClassLoader(), new Class<?>[] {raw}, new Callback(target, type));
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
    LuaValues results = target.call(method.getName(), arguments);
    Type wanted = Types.resolve(method.getGenericReturnType(), type);
    if (wanted == void.class || wanted == boolean.class) {
      return results.isTrue(1);
    }
    try {
      return Coercion.convert(results.get(1), wanted);
    } catch (Coercion.Mismatch mismatch) {
      throw results.mismatch(1, mismatch.problem(results.size() == 0));
    }
  }
}
