package dev.jlua.vm.jit.runtime;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.Proto;
import dev.jlua.vm.interpreter.Vm;
import org.jspecify.annotations.Nullable;

/**
 * A function that takes its arguments as Java arguments. Its class overrides the {@code call} with
 * as many as it has parameters; the others arrive there through {@link #callPadded}.
 */
public abstract class DirectUnit extends Unit {
  DirectUnit(@Nullable Vm vm, @Nullable Proto proto) {
    super(vm, proto);
  }

  abstract long callPadded(
      long[] stack, int base, int frame, int budget, long a, long b, long c, long d);

  @Override
  public final long enter(long[] stack, int base, int frame, int budget) {
    return callPadded(
        stack, base, frame, budget, stack[base], stack[base + 1], stack[base + 2], stack[base + 3]);
  }

  @Override
  public final long callWithStack(long[] stack, int base, int frame, int budget, int count) {
    long a = count > 0 ? stack[base] : NIL;
    long b = count > 1 ? stack[base + 1] : NIL;
    long c = count > 2 ? stack[base + 2] : NIL;
    return callPadded(stack, base, frame, budget, a, b, c, count > 3 ? stack[base + 3] : NIL);
  }

  @Override
  public long call0(long[] stack, int base, int frame, int budget) {
    return callPadded(stack, base, frame, budget, NIL, NIL, NIL, NIL);
  }

  @Override
  public long call1(long[] stack, int base, int frame, int budget, long a) {
    return callPadded(stack, base, frame, budget, a, NIL, NIL, NIL);
  }

  @Override
  public long call2(long[] stack, int base, int frame, int budget, long a, long b) {
    return callPadded(stack, base, frame, budget, a, b, NIL, NIL);
  }

  @Override
  public long call3(long[] stack, int base, int frame, int budget, long a, long b, long c) {
    return callPadded(stack, base, frame, budget, a, b, c, NIL);
  }

  @Override
  public long call4(long[] stack, int base, int frame, int budget, long a, long b, long c, long d) {
    return callPadded(stack, base, frame, budget, a, b, c, d);
  }
}
