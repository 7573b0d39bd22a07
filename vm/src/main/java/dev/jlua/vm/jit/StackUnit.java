package dev.jlua.vm.jit;

import dev.jlua.vm.heap.CompiledCode;
import dev.jlua.vm.heap.Proto;
import dev.jlua.vm.interpreter.CompiledCalls;
import dev.jlua.vm.interpreter.Vm;

/** A loop, or a function with many or variable arguments. Its class overrides {@code enter}. */
abstract class StackUnit extends CompiledCode {
  private final Vm vm;
  private final Proto proto;

  StackUnit(Compilation compilation) {
    vm = compilation.vm;
    proto = compilation.proto;
  }

  @Override
  public final long callWithStack(long[] stack, int base, int frame, int budget, int count) {
    return CompiledCalls.enterWithStack(vm, this, proto, base, frame, budget, count);
  }
}
