package dev.jlua.vm.jit.analysis;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.Proto;
import dev.jlua.vm.heap.function.Closures;
import dev.jlua.vm.heap.function.Upvalues;
import dev.jlua.vm.heap.value.Values;
import org.jspecify.annotations.Nullable;

/**
 * The upvalues of one closure at one moment. Those that are {@linkplain FixedUpvalues fixed} keep
 * these values for as long as the function has a closure. The snapshot keeps nothing alive.
 */
public final class UpvalueSnapshot {
  public final long[] values;
  final long environment;
  private final int[] nativeNumbers;
  private final long[] marks;

  public UpvalueSnapshot(Heap heap, long closure) {
    values = new long[Closures.upvalueCount(heap, closure)];
    environment = Closures.environment(heap, closure);
    nativeNumbers = new int[values.length];
    marks = new long[values.length];
    for (int index = 0; index < values.length; index++) {
      long value = Upvalues.get(heap, Closures.upvalue(heap, closure, index));
      values[index] = value;
      nativeNumbers[index] = Closures.nativeNumberOf(heap, value);
      marks[index] = Values.isClosure(value) ? Closures.proto(heap, value).mark : 0;
    }
  }

  /**
   * Returns what a unit may take for granted about a fixed upvalue. A shared unit knows only
   * numbers, booleans and library functions; of any other object it knows the type, and each
   * state's instance holds the value. Such stand-ins are numbered after those of the function's
   * constants.
   */
  KnownValue describe(Proto proto, int index, boolean isShared) {
    long value = values[index];
    return isShared && Values.isReference(value)
        ? new KnownValue(
            Values.standIn(value, proto.constants.length + index), nativeNumbers[index], 0)
        : new KnownValue(value, nativeNumbers[index], marks[index]);
  }

  /** Returns a bit for each upvalue about which a unit has assumed what does not hold here. */
  public long contradictions(Proto proto, @Nullable KnownValue[] assumed, boolean isShared) {
    long wrong = 0;
    for (int index = 0; index < assumed.length; index++) {
      KnownValue guess = assumed[index];
      if (guess != null) {
        KnownValue actual = describe(proto, index, isShared);
        boolean holds =
            FixedUpvalues.has(proto.fixedUpvalues, index)
                && actual.value == guess.value
                && actual.nativeNumber == guess.nativeNumber;
        wrong |= holds ? 0 : 1L << index;
      }
    }
    return wrong;
  }
}
