package dev.jlua.vm.heap;

import dev.jlua.chunk.Prototype;
import org.jspecify.annotations.Nullable;

/**
 * The Java side of a loaded function; {@link Protos} makes and frees it.
 *
 * <p>{@link #code} holds the constants, as values, and then one word for each instruction, which
 * the interpreter fills in with its own decoded form. With both in one array, the loop keeps one
 * pointer in a register. An index into it is a <em>position</em>.
 */
public final class Proto {
  /** The function as the chunk has it, for {@code string.dump}, hooks and error messages. */
  public final Prototype prototype;

  public final long[] code;

  /** The position of the first instruction. */
  public final int start;

  public final int parameterCount;
  public final int registerCount;
  public final boolean isVararg;

  /** For each instruction, the bits in which the interpreter notes what it has seen there. */
  public final byte[] feedback;

  /** Counts down with calls and loop passes; at 0, the compiling tier is asked. */
  public int heat;

  /** What the compiling tier knows of this function. */
  public @Nullable Object tierState;

  /** A bit for each upvalue that has one value for good, if the compiling tier has looked. */
  public long fixedUpvalues;

  /** How many closures have been made of it, counted up to 2. */
  public byte closureCount;

  /** The chunk's name as messages show it, once one has. */
  public @Nullable String shortSource;

  final Proto[] children;
  long reference;
  int number;
  int childCount;

  /** The object that is charged for a long source text, or nil. */
  long sourceHolder = Values.NIL;

  Proto(Prototype prototype) {
    this.prototype = prototype;
    this.start = prototype.constants().length;
    this.code = new long[start + prototype.code().length];
    this.parameterCount = prototype.parameterCount();
    this.registerCount = prototype.maxStackSize();
    this.isVararg = prototype.isVararg();
    this.feedback = new byte[prototype.code().length];
    this.children = new Proto[prototype.children().length];
  }

  /** Whether a call fills the local {@code arg} with a table of the extra arguments. */
  public boolean needsArg() {
    return (prototype.varargFlags() & Prototype.NEEDS_ARG) != 0;
  }

  public Proto child(int index) {
    return children[index];
  }

  /** Returns the heap object that owns this. */
  public long reference() {
    return reference;
  }

  /** Returns the source line of an instruction, or 0 if the chunk was stripped. */
  public int line(int pc) {
    int[] lines = prototype.lines();
    return pc < lines.length ? lines[pc] : 0;
  }
}
