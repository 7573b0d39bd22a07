package dev.jlua.vm.host;

import dev.jlua.vm.host.binding.MemberAccess;
import dev.jlua.vm.host.binding.MemberError;
import dev.jlua.vm.host.binding.Members;
import dev.jlua.vm.host.convert.Coercion;
import dev.jlua.vm.host.error.Failure;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The metamethods through which one state sees the allowed members of one class. */
final class ClassMetatable {
  private final HostState state;
  private final MemberAccess members;

  /** Made when a script first names them. */
  private final Map<String, Anchor> methods = new HashMap<>();

  ClassMetatable(HostState state, Members members) {
    this.state = state;
    this.members = new MemberAccess(members, state.api.coercion());
  }

  /** Makes the table, with a function for {@code __eq} that all classes must share. */
  Anchor create(Anchor equality) {
    Anchor metatable = state.factory.newTable(0, 0);
    state.tables.set(metatable, "__metatable", "Java object", true);
    state.tables.set(metatable, "__index", reporting(this::index), true);
    state.tables.set(metatable, "__newindex", reporting(this::assign), true);
    state.tables.set(metatable, "__eq", equality, true);
    if (members.hasToString()) {
      state.tables.set(metatable, "__tostring", method("toString"), true);
    }
    return metatable;
  }

  private @Nullable Object index(HostCall call) throws Exception {
    Object target = members.checkedTarget(call.get(1));
    String name = nameOf(call);
    Anchor method = methods.get(name);
    if (method != null) {
      return method;
    }
    if (members.hasProperty(name) || !members.hasMethod(name)) {
      return members.get(target, name);
    }
    method = state.factory.newFunction(method(name));
    methods.put(name, method);
    return method;
  }

  private Object assign(HostCall call) throws IllegalAccessException {
    members.set(members.checkedTarget(call.get(1)), nameOf(call), call.get(3));
    return HostFunction.Several.NONE;
  }

  private HostFunction method(String name) {
    return reporting(
        call -> {
          Object result = members.invoke(name, call.toArray());
          return result == MemberAccess.NO_RESULT ? HostFunction.Several.NONE : result;
        });
  }

  private String nameOf(HostCall call) {
    Object key = call.get(2);
    if (key instanceof String name) {
      return name;
    }
    Coercion coercion = state.api.coercion();
    if (key != null && coercion.cost(key, String.class) != Coercion.NO_FIT) {
      return String.valueOf(coercion.convert(key, String.class));
    }
    String problem = coercion.mismatch(key, String.class).problem(false);
    throw state.api.exception(Failure.ofArgument(2, problem));
  }

  /** Turns a script's misuse of a member into the API's exception. */
  private HostFunction reporting(HostFunction function) {
    return call -> {
      try {
        return function.call(call);
      } catch (MemberError misuse) {
        String problem = String.valueOf(misuse.getMessage());
        throw misuse.argument() == 0
            ? state.errors.ofMessage(problem)
            : state.api.exception(Failure.ofArgument(misuse.argument(), problem));
      }
    };
  }
}
