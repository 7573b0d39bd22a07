package dev.jlua;

import dev.jlua.vm.heap.Closures;
import dev.jlua.vm.heap.Userdata;
import dev.jlua.vm.heap.Values;
import dev.jlua.vm.interpreter.NativeLibrary;
import dev.jlua.vm.interpreter.Vm;
import java.util.Objects;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/**
 * Runs {@link JavaFunction}s. Each is the payload of a userdata in its closure, so it is collected
 * with the closure. The other natives are host operations that may run Lua code, and so need a
 * protected call around them.
 */
final class HostFunctions extends NativeLibrary {
  static final int INDEX = 1;
  static final int ASSIGN = 2;
  static final int COLLECT = 3;

  /** What the books assume that a host's object takes. */
  static final int PAYLOAD_BYTES = 64;

  private static final int JAVA_FUNCTION = 0;

  private final State state;

  HostFunctions(State state) {
    this.state = state;
  }

  /** Pushes a new closure, and returns it. */
  long create(JavaFunction function) {
    Objects.requireNonNull(function);
    Vm vm = state.vm;
    long closure = vm.newNative(this, JAVA_FUNCTION, 1);
    vm.push(closure);
    long holder = Userdata.create(vm.heap, function, PAYLOAD_BYTES, vm.globals());
    Closures.setUpvalue(vm.heap, closure, 0, holder);
    return closure;
  }

  @Override
  protected int call(Vm vm, int id) {
    if (id == JAVA_FUNCTION) {
      return callHost(vm);
    }
    if (id == INDEX) {
      vm.push(vm.operators.index(vm.argument(1), vm.argument(2)));
      return 1;
    }
    if (id == ASSIGN) {
      vm.operators.assign(vm.argument(1), vm.argument(2), vm.argument(3));
    } else {
      vm.collectGarbage();
    }
    return 0;
  }

  @Override
  protected String nameOf(int id) {
    return "Java function";
  }

  private int callHost(Vm vm) {
    long holder = Closures.upvalue(vm.heap, vm.callee(), 0);
    JavaFunction function = (JavaFunction) Userdata.payload(vm.heap, holder);
    state.machine.flushOutput();
    Arguments arguments = new Arguments(state);
    Object result;
    try {
      result = function.call(arguments);
      if (result == arguments) {
        return arguments.size();
      }
    } catch (Exception thrown) {
      throw state.failures.intoLua(thrown);
    } finally {
      arguments.expire();
    }
    // The host's code may have taken long, and it counts no steps.
    vm.safepoints.checkStops();
    if (result instanceof Double number) {
      vm.push(Values.foreignNumber(number));
      return 1;
    }
    return deliver(vm, result);
  }

  private int deliver(Vm vm, @Nullable Object result) {
    if (result instanceof Arguments.Yield yielded) {
      int top = vm.top();
      pushResults(yielded.values());
      return vm.coroutines.suspend(vm.top() - top);
    }
    if (!(result instanceof String) && result instanceof CompletionStage<?> stage) {
      return Task.await(state, stage);
    }
    return pushResults(result);
  }

  /** Pushes what a function gave, one value or a list, and returns the count. */
  int pushResults(@Nullable Object result) {
    int top = state.vm.top();
    try {
      if (result instanceof LuaValues values) {
        state.toLua.pushAll(values.toArray());
      } else {
        state.toLua.push(result);
      }
    } catch (IllegalArgumentException | IllegalStateException | LuaException unfit) {
      throw state.failures.intoLua(unfit);
    }
    return state.vm.top() - top;
  }
}
