package dev.jlua;

import dev.jlua.vm.interop.Types;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;

/** A Lua function in the guise of a functional interface. */
final class Callback implements InvocationHandler {
  private final LuaFunction function;
  private final Type type;

  private Callback(LuaFunction function, Type type) {
    this.function = function;
    this.type = type;
  }

  static Object create(LuaFunction function, Type type) {
    Class<?> raw = Types.erase(type);
    if (!Types.isFunctionalInterface(raw)) {
      throw new IllegalArgumentException(
          raw.getName() + " is not an interface with one abstract method");
    }
    return Proxy.newProxyInstance(
        raw.getClassLoader(), new Class<?>[] {raw}, new Callback(function, type));
  }

  @Override
  public @Nullable Object invoke(Object proxy, Method method, @Nullable Object @Nullable [] given)
      throws Throwable {
    @Nullable Object[] arguments = given == null ? new Object[0] : given;
    if (method.getDeclaringClass() == Object.class) {
      return switch (method.getName()) {
        case "equals" -> proxy == arguments[0];
        case "hashCode" -> System.identityHashCode(proxy);
        default -> function.toString();
      };
    }
    if (method.isDefault()) {
      return InvocationHandler.invokeDefault(proxy, method, arguments);
    }
    LuaValues results = function.call(arguments);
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
