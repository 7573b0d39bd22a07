package dev.jlua.vm.jit.analysis;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.Proto;
import dev.jlua.vm.heap.function.Closures;
import dev.jlua.vm.heap.function.Upvalues;
import dev.jlua.vm.heap.value.Values;

/**
 * What a unit takes for granted about its function's {@linkplain FixedUpvalues fixed upvalues}. A
 * unit for one state knows their values. A shared unit knows only numbers, booleans and library
 * functions; of any other object it knows the type, and each state's instance holds the value.
 */
public final class UpvalueGuess {
  private final long fixed;
  private final boolean isShared;
  private final long[] values;
  private final int[] nativeNumbers;

  /** Looks at a closure, but for the upvalues that are known to vary between states. */
  UpvalueGuess(Heap heap, Proto proto, long closure, long varied, boolean isShared) {
    this.fixed = proto.fixedUpvalues & ~varied;
    this.isShared = isShared;
    values = read(heap, closure);
    nativeNumbers = new int[values.length];
    for (int index = 0; index < values.length; index++) {
      nativeNumbers[index] = Closures.nativeNumberOf(heap, values[index]);
      values[index] = isFixed(index) ? asKnown(proto, index, values[index]) : Values.NIL;
    }
  }

  /** Returns the present values of a closure's upvalues. */
  public static long[] read(Heap heap, long closure) {
    long[] values = new long[Closures.upvalueCount(heap, closure)];
    for (int index = 0; index < values.length; index++) {
      values[index] = Upvalues.get(heap, Closures.upvalue(heap, closure, index));
    }
    return values;
  }

  /** Stand-ins for upvalues are numbered after those for constants. */
  private long asKnown(Proto proto, int index, long value) {
    return isShared && Values.isReference(value)
        ? Values.standIn(value, proto.constants.length + index)
        : value;
  }

  public boolean isFixed(int index) {
    return FixedUpvalues.has(fixed, index);
  }

  public RegisterValue valueOf(int index) {
    return RegisterValue.of(values[index]).asNative(nativeNumbers[index]);
  }

  /** Returns a bit for each upvalue of which the guess is wrong in some state. */
  public long wrongFor(Heap heap, Proto proto, long[] actual) {
    long wrong = fixed & ~proto.fixedUpvalues;
    for (int index = 0; index < actual.length; index++) {
      if (isFixed(index)
          && (asKnown(proto, index, actual[index]) != values[index]
              || Closures.nativeNumberOf(heap, actual[index]) != nativeNumbers[index])) {
        wrong |= 1L << index;
      }
    }
    return wrong;
  }
}
