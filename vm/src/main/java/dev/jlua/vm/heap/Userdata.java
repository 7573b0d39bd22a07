package dev.jlua.vm.heap;

import dev.jlua.vm.heap.value.Tracer;
import dev.jlua.vm.heap.value.Values;

/**
 * A userdata: a Java object with a metatable and an environment.
 *
 * <pre>
 * word 0   | payload's number (32) | header |
 * word 1   metatable, or nil
 * word 2   environment
 * word 3   the bytes charged for what lies outside the cell
 * </pre>
 */
public final class Userdata {
  private static final int METATABLE = 1;
  private static final int ENVIRONMENT = 2;
  private static final int CHARGE = 3;
  private static final int WORDS = 4;

  /** Its places in the list of payloads, and in the collector's list of finalizable objects. */
  private static final int FIXED_BYTES = 16;

  /**
   * A payload whose userdata keeps what it needs in place of an environment. No program may see or
   * change that.
   */
  public interface Sealed {}

  private Userdata() {}

  /** Makes a userdata, and charges {@code payloadBytes} for what the payload holds. */
  public static long create(Heap heap, Object payload, long payloadBytes, long environment) {
    long userdata = createHidden(heap, payload, payloadBytes, environment);
    heap.reclaimer().watchForFinalization(userdata);
    return userdata;
  }

  /** Makes a userdata for a host's object, of whose size {@code payloadBytes} is only a guess. */
  public static long createForeign(Heap heap, Object payload, long payloadBytes, long environment) {
    heap.reclaimer().beforeForeignObject();
    return create(heap, payload, payloadBytes, environment);
  }

  /** Makes one that no program gets hold of, and that so can have no finalizer. */
  public static long createHidden(Heap heap, Object payload, long payloadBytes, long environment) {
    heap.payloads.reserve();
    long address = heap.allocateWithCharge(Headers.USERDATA, WORDS, FIXED_BYTES + payloadBytes);
    long[] words = heap.words(address);
    int at = Values.offset(address);
    long number = heap.payloads.add(payload);
    words[at] = number << 32 | Headers.USERDATA | Headers.OWNS_FIRST | heap.white;
    words[at + METATABLE] = Values.NIL;
    words[at + ENVIRONMENT] = environment;
    words[at + CHARGE] = FIXED_BYTES + payloadBytes;
    return Values.USERDATA_TAG | address;
  }

  public static Object payload(Heap heap, long userdata) {
    return heap.payloads.get(Headers.upper(heap, userdata));
  }

  public static long metatable(Heap heap, long userdata) {
    return heap.words(userdata)[Values.offset(userdata) + METATABLE];
  }

  public static void setMetatable(Heap heap, long userdata, long metatable) {
    store(heap, userdata, METATABLE, metatable);
  }

  public static long environment(Heap heap, long userdata) {
    return heap.words(userdata)[Values.offset(userdata) + ENVIRONMENT];
  }

  public static void setEnvironment(Heap heap, long userdata, long environment) {
    store(heap, userdata, ENVIRONMENT, environment);
  }

  private static void store(Heap heap, long userdata, int word, long value) {
    long[] words = heap.words(userdata);
    words[Values.offset(userdata) + word] = value;
    heap.barrier(words[Values.offset(userdata)], value);
  }

  /** Charges more to a reachable userdata, whose payload has grown. */
  public static void addCharge(Heap heap, long userdata, long bytes) {
    heap.charge(bytes);
    heap.words(userdata)[Values.offset(userdata) + CHARGE] += bytes;
  }

  public static long chargedBytes(Heap heap, long userdata) {
    return heap.words(userdata)[Values.offset(userdata) + CHARGE];
  }

  public static int trace(Heap heap, long userdata, Tracer tracer) {
    tracer.visit(metatable(heap, userdata));
    tracer.visit(environment(heap, userdata));
    return WORDS;
  }

  public static void release(Heap heap, long userdata) {
    heap.payloads.remove(Headers.upper(heap, userdata));
    heap.refund(chargedBytes(heap, userdata));
  }
}
