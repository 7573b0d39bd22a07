package dev.jlua.vm.jit.runtime;

import dev.jlua.vm.heap.Proto;
import dev.jlua.vm.interpreter.Vm;
import org.jspecify.annotations.Nullable;

/** A loop, or a function with many or variable arguments. Its class overrides {@code enter}. */
public abstract class StackUnit extends Unit {
  StackUnit(@Nullable Vm vm, @Nullable Proto proto) {
    super(vm, proto);
  }

  @Override
  public final long callWithStack(long[] stack, int base, int frame, int budget, int count) {
    return CompiledCalls.enterWithStack(vm, this, proto, base, frame, budget, count);
  }
}
