package dev.jlua.vm.snapshot;

import dev.jlua.chunk.Prototype;
import dev.jlua.vm.code.Script;
import dev.jlua.vm.heap.function.Closures;
import dev.jlua.vm.heap.function.Upvalues;
import dev.jlua.vm.interpreter.NativeLibrary;
import dev.jlua.vm.interpreter.Vm;

/**
 * Runs an action at the last moment when a script's locals still exist: as its main chunk returns,
 * or before an uncaught error or {@code os.exit} cuts its stack back.
 */
public final class ScriptEndWatch extends NativeLibrary {
  private final Vm vm;
  private final Runnable action;
  private int depth;

  /** The action may collect, but must not throw or run Lua code. */
  public ScriptEndWatch(Vm vm, Runnable action) {
    this.vm = vm;
    this.action = action;
  }

  /** Watches the protected calls that the running native function makes, until told not to. */
  public void watchFailures() {
    depth = vm.thread().depth();
    vm.observeUnwinding(
        cutTo -> {
          if (cutTo == depth) {
            action.run();
          }
        });
  }

  public void ignoreFailures() {
    vm.observeUnwinding(null);
  }

  /** Replaces the freshly loaded chunk in a slot with one that tells when it returns. */
  public void watchReturn(int slot) {
    Prototype main = Closures.proto(vm.heap, vm.get(slot)).prototype;
    Prototype changed = ReturnRewriter.announce(main);
    if (changed != main) {
      vm.set(slot, vm.loader.instantiate(new Script(changed)));
      long upvalue = Closures.upvalue(vm.heap, vm.get(slot), main.upvalueCount());
      Upvalues.set(vm.heap, upvalue, vm.newNative(this, 0, 0));
    }
  }

  @Override
  public int call(Vm unused, int id) {
    // A chunk can call itself, and only its outermost return ends the script.
    if (vm.thread() == vm.mainThread() && vm.thread().depth() == depth + 2) {
      action.run();
    }
    return 0;
  }

  @Override
  public String nameOf(int id) {
    return "(script end)";
  }
}
