package dev.jlua.vm.host;

import dev.jlua.io.ByteStrings;
import dev.jlua.vm.heap.Userdata;
import dev.jlua.vm.heap.function.Closures;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.NativeLibrary;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.library.ModuleFinder;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/**
 * Runs {@link HostFunction}s. Each is the payload of a userdata in its closure, so it is collected
 * with the closure. The other natives are host operations that may run Lua code, and so need a
 * protected call around them.
 */
final class HostLibrary extends NativeLibrary implements ModuleFinder {
  static final int INDEX = 1;
  static final int ASSIGN = 2;
  static final int COLLECT = 3;
  static final int COLLECT_FOR = 4;

  /** What the books assume that a host's object takes. */
  static final int PAYLOAD_BYTES = 64;

  private static final int JAVA_FUNCTION = 0;

  private final HostState state;

  HostLibrary(HostState state) {
    this.state = state;
    state.machine.libraries.searchHostsModules(this);
  }

  /** Pushes a new closure, and returns it. */
  long push(HostFunction function) {
    Vm vm = state.vm;
    long closure = vm.newNative(this, JAVA_FUNCTION, 1);
    vm.push(closure);
    long holder = Userdata.createForeign(vm.heap, function, PAYLOAD_BYTES, vm.globals());
    Closures.setUpvalue(vm.heap, closure, 0, holder);
    return closure;
  }

  @Override
  public boolean pushOpener(String name) {
    HostFunction opener;
    try {
      opener = state.adapter.openerOf(ByteStrings.decode(name));
    } catch (RuntimeException broken) {
      throw state.errors.intoLua(broken);
    }
    if (opener != null) {
      push(opener);
    }
    return opener != null;
  }

  @Override
  public int call(Vm vm, int id) {
    if (id == JAVA_FUNCTION) {
      return callHost(vm);
    }
    if (id == INDEX) {
      vm.push(vm.operators.index(vm.argument(1), vm.argument(2)));
      return 1;
    }
    if (id == COLLECT_FOR) {
      vm.push(Values.bool(vm.collectFor((long) Values.toDouble(vm.argument(1)))));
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
  public String nameOf(int id) {
    return "Java function";
  }

  private int callHost(Vm vm) {
    long holder = Closures.upvalue(vm.heap, vm.callee(), 0);
    HostFunction function = (HostFunction) Userdata.payload(vm.heap, holder);
    state.machine.flushOutput();
    HostCall arguments = new HostCall(state, vm.thread(), vm.base(), vm.argumentCount());
    Object result;
    try {
      result = function.call(arguments);
      if (result == arguments) {
        return arguments.count();
      }
    } catch (Exception thrown) {
      throw state.errors.intoLua(thrown);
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
    if (result instanceof HostFunction.Several several && several.areYielded()) {
      int top = vm.top();
      pushResults(several);
      return vm.coroutines.suspend(vm.top() - top);
    }
    if (!(result instanceof String) && result instanceof CompletionStage<?> stage) {
      return AsyncCall.await(state, stage);
    }
    return pushResults(result);
  }

  /** Pushes what a function gave, one value or a list, and returns the count. */
  int pushResults(@Nullable Object result) {
    int top = state.vm.top();
    try {
      @Nullable Object[] values =
          result instanceof HostFunction.Several several
              ? several.values()
              : state.api.itemsOf(result);
      if (values == null) {
        state.toLua.push(result);
      } else {
        state.toLua.pushAll(values);
      }
    } catch (IllegalArgumentException | IllegalStateException unfit) {
      throw state.errors.intoLua(unfit);
    } catch (RuntimeException thrown) {
      // The VM's own exceptions go their usual way.
      throw state.api.failureOf(thrown) == null ? thrown : state.errors.intoLua(thrown);
    }
    return state.vm.top() - top;
  }
}
