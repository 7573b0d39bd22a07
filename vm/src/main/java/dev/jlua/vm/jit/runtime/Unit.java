package dev.jlua.vm.jit.runtime;

import dev.jlua.vm.heap.CompiledCode;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.Proto;
import dev.jlua.vm.interpreter.Vm;
import org.jspecify.annotations.Nullable;

/**
 * The parent of every generated class. The class is the code, and an instance binds it to one
 * state: it holds that state, and the values that the code treats as constants. The class's first
 * instance has no state and never runs; it only makes the others.
 */
public abstract class Unit extends CompiledCode {
  final Vm vm;
  final Heap heap;
  final Proto proto;

  @SuppressWarnings("NullAway") // Only the first instance has nulls.
  Unit(@Nullable Vm vm, @Nullable Proto proto) {
    this.vm = vm;
    this.heap = vm == null ? null : vm.heap;
    this.proto = proto;
    this.codeMark = proto == null ? 0 : proto.codeMark;
  }

  /** Returns an instance for a function of a state, given the values of its upvalues. */
  public abstract Unit bind(Vm state, Proto function, long[] constants, long[] upvalues);
}
