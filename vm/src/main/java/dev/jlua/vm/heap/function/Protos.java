package dev.jlua.vm.heap.function;

import dev.jlua.chunk.Constant;
import dev.jlua.vm.code.FunctionCode;
import dev.jlua.vm.code.Script;
import dev.jlua.vm.heap.CompiledCode;
import dev.jlua.vm.heap.Headers;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.Proto;
import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.Userdata;
import dev.jlua.vm.heap.value.Tracer;
import dev.jlua.vm.heap.value.Values;
import org.jspecify.annotations.Nullable;

/**
 * Loads functions into the heap. Each is a cell that owns a {@link Proto}.
 *
 * <pre>
 * word 0   | the Proto's number (32) | header |
 * word 1   the bytes charged for it
 * </pre>
 */
public final class Protos {
  private static final int CHARGE = 1;
  private static final int WORDS = 2;

  private Protos() {}

  /** Returns the Java side of a heap object of the kind {@link Kind#PROTO}. */
  public static Proto of(Heap heap, long reference) {
    return heap.protos.get(Headers.upper(heap, reference));
  }

  public static @Nullable CompiledCode compiledCode(Heap heap, Proto proto) {
    return heap.protos.compiled[proto.number];
  }

  /** Sets what calls of the function run; null sends them to the interpreter. */
  public static void setCompiledCode(Heap heap, Proto proto, @Nullable CompiledCode code) {
    heap.protos.compiled[proto.number] = code;
  }

  /** Returns a closure, with fresh upvalues, of a verified function. */
  public static long load(Heap heap, Script script, long environment) {
    Script.Load load = script.load(heap.hashSeed);
    int mark = heap.pin(environment);
    try {
      Proto proto = allocate(heap, load.main(), load.number());
      heap.pin(proto.reference);
      fill(heap, proto, null);
      long closure = Closures.create(heap, proto, environment);
      heap.pin(closure);
      for (int index = 0; index < proto.prototype.upvalueCount(); index++) {
        Closures.setUpvalue(heap, closure, index, Upvalues.createClosed(heap));
      }
      return closure;
    } finally {
      heap.unpinTo(mark);
    }
  }

  private static void fill(Heap heap, Proto proto, @Nullable Proto parent) {
    chargeSource(heap, proto, parent);
    Constant[] constants = proto.prototype.constants();
    for (int index = 0; index < constants.length; index++) {
      proto.constants[index] = toValue(heap, constants[index]);
      heap.barrier(Headers.flags(heap, proto.reference), proto.constants[index]);
    }
    for (FunctionCode code : proto.code.children) {
      Proto child = allocate(heap, code, proto.loadNumber);
      proto.children[proto.childCount++] = child;
      heap.barrier(Headers.flags(heap, proto.reference), child.reference);
      fill(heap, child, proto);
    }
  }

  /**
   * A function loaded from a string is named by its whole text. Its children share that and can
   * outlive it, so the charge is on an object that they all hold.
   */
  private static void chargeSource(Heap heap, Proto proto, @Nullable Proto parent) {
    byte[] source = proto.prototype.source();
    if (source != null && source.length > FunctionCode.MAX_SHORT_SOURCE) {
      proto.sourceHolder =
          parent != null && parent.prototype.source() == source
              ? parent.sourceHolder
              : Userdata.createHidden(heap, source, source.length, Values.NIL);
      heap.barrier(Headers.flags(heap, proto.reference), proto.sourceHolder);
    }
  }

  private static long toValue(Heap heap, Constant constant) {
    Constant.Kind kind = constant.kind();
    if (kind == Constant.Kind.STRING) {
      return Strings.intern(heap, Strings.create(heap, constant.bytes()));
    }
    if (kind == Constant.Kind.NUMBER) {
      return Values.foreignNumber(constant.number());
    }
    return kind == Constant.Kind.NIL ? Values.NIL : Values.bool(constant.booleanValue());
  }

  private static Proto allocate(Heap heap, FunctionCode code, int loadNumber) {
    heap.protos.reserve();
    Proto proto = new Proto(code, loadNumber);
    long bytes = code.bytes;
    long address = heap.allocateWithCharge(Headers.PROTO, WORDS, bytes);
    heap.protos.add(proto);
    proto.reference = Values.INTERNAL_TAG | address;

    long[] words = heap.words(address);
    int at = Values.offset(address);
    words[at] = (long) proto.number << 32 | Headers.PROTO | Headers.OWNS_FIRST | heap.white;
    words[at + CHARGE] = bytes;
    return proto;
  }

  public static long chargedBytes(Heap heap, long reference) {
    return heap.words(reference)[Values.offset(reference) + CHARGE];
  }

  /** Returns how many things there are to trace: constants, children, and the source. */
  public static int slotCount(Heap heap, long reference) {
    Proto proto = of(heap, reference);
    return proto.constants.length + proto.childCount + 1;
  }

  /** Shows a range of those. */
  public static void trace(Heap heap, long reference, int from, int to, Tracer tracer) {
    Proto proto = of(heap, reference);
    for (int slot = from; slot < to; slot++) {
      int child = slot - proto.constants.length;
      if (child < 0) {
        tracer.visit(proto.constants[slot]);
      } else {
        tracer.visit(
            child < proto.childCount ? proto.children[child].reference : proto.sourceHolder);
      }
    }
  }

  public static void release(Heap heap, int number) {
    heap.refund(chargedBytes(heap, heap.protos.get(number).reference));
    heap.protos.remove(number);
  }
}
