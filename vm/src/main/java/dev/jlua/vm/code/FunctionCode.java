package dev.jlua.vm.code;

import dev.jlua.chunk.Constant;
import dev.jlua.chunk.LocalVariable;
import dev.jlua.chunk.Prototype;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * One function of a {@link Script}, with what running it has taught the interpreter and the tier.
 */
public final class FunctionCode {
  /** A longer name of a chunk is charged once, not to each of its functions. */
  public static final int MAX_SHORT_SOURCE = 128;

  /** This, a state's Proto, the Prototype, the headers of their arrays, and a name for messages. */
  private static final int FIXED_BYTES = 448;

  private static final AtomicLong LAST_MARK = new AtomicLong();

  /** No other function in the JVM has this number. */
  public final long mark = LAST_MARK.incrementAndGet();

  public final Prototype prototype;
  public final FunctionCode[] children;

  /** For each instruction, the interpreter's own form of it; 0 until it has run. */
  public final long[] decoded;

  /** For each instruction, the bits in which the interpreter notes what it has seen there. */
  public final byte[] feedback;

  /** What the JVM holds for this function in a state that has it alone, without its children. */
  public final long bytes;

  /** What the compiling tier has made of this function for all states. */
  public volatile @Nullable Object sharedUnits;

  /** Which functions this one has called, for the same tier. */
  public @Nullable Object callProfile;

  /** A bit for each upvalue that is never assigned, once the tier has looked. */
  public long unassignedUpvalues;

  /** In a main function: whether the tier has looked at the whole script's upvalues. */
  public volatile boolean areUpvaluesKnown;

  FunctionCode(Prototype prototype) {
    this.prototype = prototype;
    decoded = new long[prototype.code().length];
    feedback = new byte[decoded.length];
    bytes = measure(prototype);
    children = new FunctionCode[prototype.children().length];
    for (int index = 0; index < children.length; index++) {
      children[index] = new FunctionCode(prototype.children()[index]);
    }
  }

  static long measure(Prototype prototype) {
    long bytes = FIXED_BYTES + 13L * prototype.code().length + 4L * prototype.lines().length;
    bytes += 12L * prototype.children().length;
    for (Constant constant : prototype.constants()) {
      bytes += 44 + (constant.kind() == Constant.Kind.STRING ? 16 + constant.bytes().length : 0);
    }
    for (LocalVariable local : prototype.locals()) {
      bytes += 48 + local.name().length;
    }
    for (byte[] name : prototype.upvalueNames()) {
      bytes += 24 + name.length;
    }
    byte[] source = prototype.source();
    return bytes + (source != null && source.length <= MAX_SHORT_SOURCE ? source.length : 0);
  }
}
