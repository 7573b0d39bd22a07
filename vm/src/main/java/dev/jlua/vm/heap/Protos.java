package dev.jlua.vm.heap;

import dev.jlua.chunk.Constant;
import dev.jlua.chunk.LocalVariable;
import dev.jlua.chunk.Prototype;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Consumer;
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

  /** A Proto, its Prototype, and the headers of their arrays. */
  private static final int FIXED_BYTES = 288;

  private final Numbering numbering = new Numbering();
  private @Nullable Proto[] protos = new Proto[8];

  /** By the Proto's number, so that a call reaches its target without loading the Proto. */
  @Nullable CompiledCode[] compiled = new CompiledCode[8];

  Protos() {}

  Proto get(int number) {
    return Objects.requireNonNull(protos[number]);
  }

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

  /** Shows every function that has not been freed. */
  public static void forEach(Heap heap, Consumer<Proto> action) {
    for (Proto proto : heap.protos.protos) {
      if (proto != null) {
        action.accept(proto);
      }
    }
  }

  /** Returns a closure, with fresh upvalues, of a verified function. */
  public static long load(Heap heap, Prototype main, long environment, int initialHeat) {
    int mark = heap.pin(environment);
    try {
      Proto proto = allocate(heap, main);
      heap.pin(proto.reference);
      fill(heap, proto, initialHeat);
      long closure = Closures.create(heap, proto, environment);
      heap.pin(closure);
      for (int index = 0; index < main.upvalueCount(); index++) {
        Closures.setUpvalue(heap, closure, index, Upvalues.createClosed(heap));
      }
      return closure;
    } finally {
      heap.unpinTo(mark);
    }
  }

  private static void fill(Heap heap, Proto proto, int initialHeat) {
    proto.heat = initialHeat;
    Constant[] constants = proto.prototype.constants();
    for (int index = 0; index < constants.length; index++) {
      proto.code[index] = toValue(heap, constants[index]);
      heap.barrier(Headers.flags(heap, proto.reference), proto.code[index]);
    }
    for (Prototype prototype : proto.prototype.children()) {
      Proto child = allocate(heap, prototype);
      proto.children[proto.childCount++] = child;
      heap.barrier(Headers.flags(heap, proto.reference), child.reference);
      fill(heap, child, initialHeat);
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

  private static Proto allocate(Heap heap, Prototype prototype) {
    Protos all = heap.protos;
    all.reserve();
    Proto proto = new Proto(prototype);
    long bytes = measure(prototype);
    long address = heap.allocateWithCharge(Headers.PROTO, WORDS, bytes);
    proto.number = all.numbering.take();
    proto.reference = Values.INTERNAL_TAG | address;
    all.protos[proto.number] = proto;
    long[] words = heap.words(address);
    int at = Values.offset(address);
    words[at] = (long) proto.number << 32 | Headers.PROTO | Headers.OWNS_FIRST | heap.white;
    words[at + CHARGE] = bytes;
    return proto;
  }

  private void reserve() {
    if (numbering.reserve() == protos.length) {
      compiled = Arrays.copyOf(compiled, 2 * protos.length);
      protos = Arrays.copyOf(protos, 2 * protos.length);
    }
  }

  void shrink() {
    int length = numbering.fittingLength(protos.length);
    if (length < protos.length) {
      protos = Arrays.copyOf(protos, length);
      compiled = Arrays.copyOf(compiled, length);
    }
  }

  /** Adds up what the JVM holds for one function, without its children. */
  private static long measure(Prototype prototype) {
    long bytes = FIXED_BYTES + 13L * prototype.code().length + 4L * prototype.lines().length;
    bytes += 8L * prototype.children().length;
    for (Constant constant : prototype.constants()) {
      bytes += 44 + (constant.kind() == Constant.Kind.STRING ? 16 + constant.bytes().length : 0);
    }
    for (LocalVariable local : prototype.locals()) {
      bytes += 48 + local.name().length;
    }
    for (byte[] name : prototype.upvalueNames()) {
      bytes += 24 + name.length;
    }
    // A function loaded from a string is named by its whole text, which its children share.
    byte[] source = prototype.source();
    return bytes + (source != null && prototype.lineDefined() == 0 ? source.length : 0);
  }

  static long chargedBytes(Heap heap, long reference) {
    return heap.words(reference)[Values.offset(reference) + CHARGE];
  }

  /** Returns how many constants and children there are to trace. */
  public static int slotCount(Heap heap, long reference) {
    Proto proto = of(heap, reference);
    return proto.start + proto.childCount;
  }

  /** Shows a range of the constants and then the children. */
  public static void trace(Heap heap, long reference, int from, int to, Tracer tracer) {
    Proto proto = of(heap, reference);
    for (int slot = from; slot < to; slot++) {
      tracer.visit(
          slot < proto.start ? proto.code[slot] : proto.children[slot - proto.start].reference);
    }
  }

  static void release(Heap heap, int number) {
    Protos all = heap.protos;
    heap.refund(chargedBytes(heap, all.get(number).reference));
    all.protos[number] = null;
    all.compiled[number] = null;
    all.numbering.giveBack(number);
  }
}
