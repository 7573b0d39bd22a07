package dev.jlua.vm.heap.function;

import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.Opcode;
import dev.jlua.vm.heap.CompiledCode;
import dev.jlua.vm.heap.Headers;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.Proto;
import dev.jlua.vm.heap.value.Tracer;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.hint.Inlined;
import org.jspecify.annotations.Nullable;

/**
 * A function, written in Lua or in Java.
 *
 * <pre>
 *          Lua closure                          native closure
 * word 0   | Proto's number (32) | n | header |   | function's number (32) | n | header |
 * word 1   environment                          environment
 * then     n upvalues                           n values
 * </pre>
 */
public final class Closures {
  /** What {@link #nativeNumberOf} says of any other value. */
  public static final int NOT_NATIVE = -1;

  /** In the header: compiled code may have this function as a constant. */
  public static final int IS_WATCHED = 1 << 12;

  static final int ENVIRONMENT = 1;
  static final int FIRST_UPVALUE = 2;
  static final int COUNT_SHIFT = 16;

  private Closures() {}

  /** Makes a Lua closure whose upvalues the caller sets before it runs. */
  public static long create(Heap heap, Proto proto, long environment) {
    return allocate(
            heap, Headers.CLOSURE, proto.number, proto.prototype.upvalueCount(), environment)
        | Values.CLOSURE_TAG;
  }

  /**
   * Makes a closure for the frame of a parent at {@code base}, capturing what the instructions from
   * {@code first} on name.
   */
  public static long instantiate(
      Heap heap, LuaThread thread, long parent, Proto proto, int base, int[] code, int first) {
    long[] outer = heap.words(parent);
    int count = proto.prototype.upvalueCount();
    long closure =
        allocate(
                heap,
                Headers.CLOSURE,
                proto.number,
                count,
                outer[Values.offset(parent) + ENVIRONMENT])
            | Values.CLOSURE_TAG;
    long[] words = heap.words(closure);
    int at = Values.offset(closure);
    for (int index = 0; index < count; index++) {
      int capture = code[first + index];
      long upvalue =
          Instruction.opcode(capture) == Opcode.OP_MOVE
              ? Upvalues.open(heap, thread, base + Instruction.b(capture), closure)
              : outer[Values.offset(parent) + FIRST_UPVALUE + Instruction.b(capture)];
      words[at + FIRST_UPVALUE + index] = upvalue;
      heap.barrier(words[at], upvalue);
    }
    return closure;
  }

  /** Makes a native closure whose values are nil. */
  public static long createNative(Heap heap, int number, int valueCount, long environment) {
    return allocate(heap, Headers.NATIVE, number, valueCount, environment) | Values.NATIVE_TAG;
  }

  @Inlined
  private static long allocate(Heap heap, int kindBits, int number, int count, long environment) {
    long address = heap.allocate(kindBits, FIRST_UPVALUE + count);
    long[] words = heap.words(address);
    int at = Values.offset(address);
    words[at] = (long) number << 32 | (long) count << COUNT_SHIFT | kindBits | heap.white;
    words[at + ENVIRONMENT] = environment;
    for (int index = 0; index < count; index++) {
      words[at + FIRST_UPVALUE + index] = Values.NIL;
    }
    return address;
  }

  public static Proto proto(Heap heap, long closure) {
    return heap.protos.get(Headers.upper(heap, closure));
  }

  /** Returns the compiled code of a value, if it is a Lua closure and has some. */
  @Inlined
  public static @Nullable CompiledCode compiledCodeOf(Heap heap, long value) {
    long[][] segments = heap.segments;
    int segment = Values.segmentIfTagged(value, Values.CLOSURE_TAG);
    return segment >= 0 && segment < segments.length
        ? heap.protos.compiled[(int) (segments[segment][Values.offset(value)] >>> 32)]
        : null;
  }

  /** Returns the {@link Proto#mark} of a value if it is a Lua closure, else 0. */
  public static long markOf(Heap heap, long value) {
    long[][] segments = heap.segments;
    int segment = Values.segmentIfTagged(value, Values.CLOSURE_TAG);
    return segment >= 0 && segment < segments.length
        ? heap.protos.get((int) (segments[segment][Values.offset(value)] >>> 32)).mark
        : 0;
  }

  /** The same for its {@link Proto#codeMark}. */
  public static long codeMarkOf(Heap heap, long value) {
    return Values.isClosure(value) ? proto(heap, value).codeMark : 0;
  }

  /** Returns which native function a value is, or {@link #NOT_NATIVE}. */
  @Inlined
  public static int nativeNumberOf(Heap heap, long value) {
    long[][] segments = heap.segments;
    int segment = Values.segmentIfTagged(value, Values.NATIVE_TAG);
    return segment >= 0 && segment < segments.length
        ? (int) (segments[segment][Values.offset(value)] >>> 32)
        : NOT_NATIVE;
  }

  public static long environment(Heap heap, long function) {
    return heap.words(function)[Values.offset(function) + ENVIRONMENT];
  }

  public static void setEnvironment(Heap heap, long function, long environment) {
    store(heap, function, ENVIRONMENT, environment);
  }

  public static int upvalueCount(Heap heap, long function) {
    return (char) (heap.words(function)[Values.offset(function)] >>> COUNT_SHIFT);
  }

  /** Returns, from 0, a Lua closure's upvalue object or a native closure's value. */
  public static long upvalue(Heap heap, long function, int index) {
    return heap.words(function)[Values.offset(function) + FIRST_UPVALUE + index];
  }

  public static void setUpvalue(Heap heap, long function, int index, long upvalue) {
    store(heap, function, FIRST_UPVALUE + index, upvalue);
  }

  private static void store(Heap heap, long function, int word, long value) {
    heap.pages.stopBorrowing(function);
    long[] words = heap.words(function);
    words[Values.offset(function) + word] = value;
    heap.barrier(words[Values.offset(function)], value);
  }

  public static int trace(Heap heap, long function, Tracer tracer) {
    if (Values.isClosure(function)) {
      tracer.visit(proto(heap, function).reference);
    }
    long[] words = heap.words(function);
    int size = FIRST_UPVALUE + upvalueCount(heap, function);
    for (int word = ENVIRONMENT; word < size; word++) {
      tracer.visit(words[Values.offset(function) + word]);
    }
    return size;
  }

  /** Returns the slot in which the caller put the function of the frame at {@code base}. */
  public static int functionSlot(Heap heap, long[] stack, int base) {
    long function = stack[base - 1];
    return Values.isClosure(function) && proto(heap, function).isVararg
        ? base - 3 - (int) Values.toDouble(stack[base - 2])
        : base - 1;
  }
}
