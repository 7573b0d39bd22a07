package dev.jlua.vm.heap;

import dev.jlua.chunk.Prototype;
import dev.jlua.vm.code.FunctionCode;
import dev.jlua.vm.heap.value.Values;
import org.jspecify.annotations.Nullable;

/**
 * One state's view of a function's {@link FunctionCode}: its constants as values, and how hot it is
 * there. {@link Protos} makes and frees it. What the interpreter needs of the code is repeated
 * here, which saves it a load.
 */
public final class Proto {
  public final FunctionCode code;

  /** The function as the chunk has it, for {@code string.dump}, hooks and error messages. */
  public final Prototype prototype;

  public final long[] constants;
  public final long[] decoded;

  /** How often the code had been loaded when this was; above 1, other states may be running it. */
  public final int loadNumber;

  public final long codeMark;
  public final int parameterCount;
  public final int registerCount;
  public final boolean isVararg;

  public final byte[] feedback;

  /** Counts down with calls and loop passes; at 0, the compiling tier is asked. */
  public int heat = Integer.MAX_VALUE;

  /** What the compiling tier knows of this function. */
  public @Nullable Object tierState;

  /**
   * The newest code that takes over a running frame, and where. It spares most resumes a search.
   */
  public @Nullable CompiledCode lastEntered;

  public int lastEntry;

  /** A bit for each upvalue that has one value for good, if the compiling tier has looked. */
  public long fixedUpvalues;

  /**
   * No other function of its state has had this number. It changes when {@link #fixedUpvalues}
   * loses a bit.
   */
  public long mark;

  /** How many closures have been made of it, counted up to 2. */
  public byte closureCount;

  /** The chunk's name as messages show it, once one has. */
  public @Nullable String shortSource;

  public final Proto[] children;
  public long reference;
  public int number;
  public int childCount;

  /** The object that is charged for a long source text, or nil. */
  public long sourceHolder = Values.NIL;

  public Proto(FunctionCode code, int loadNumber) {
    this.code = code;
    this.loadNumber = loadNumber;
    this.codeMark = code.mark;
    this.prototype = code.prototype;
    this.constants = new long[prototype.constants().length];
    this.decoded = code.decoded;
    this.parameterCount = prototype.parameterCount();
    this.registerCount = prototype.maxStackSize();
    this.isVararg = prototype.isVararg();
    this.feedback = code.feedback;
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
