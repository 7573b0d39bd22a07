package dev.jlua.vm.jit.analysis;

import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.Opcode;
import dev.jlua.chunk.Prototype;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.Proto;
import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.interpreter.decode.Feedback;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** All that a unit is compiled from, copied so that the state can run on meanwhile. */
public final class UnitRequest {
  /** How far to trust what the interpreter has seen. */
  public enum Trust {
    /** Instructions that have not run are left out. */
    FULL,
    /** They are compiled, guessing only that they need no metamethod. */
    WHAT_RAN,
    /** Nothing is guessed. */
    NONE
  }

  /**
   * What kind of unit is wanted.
   *
   * @param isShared whether it is for any state
   * @param variedUpvalues the upvalues that are known to differ between states
   * @param isForQuickCompiler whether HotSpot's optimizing compiler should pass it over
   * @param countsInstructions whether it keeps the count of a debug hook
   */
  public record Purpose(
      boolean isShared,
      long variedUpvalues,
      boolean isForQuickCompiler,
      boolean countsInstructions) {}

  private static final int EVERYTHING = -1;
  private static final int ANY_PLAIN_USE =
      Feedback.MISSED | Feedback.ABSENT | Feedback.NOT_NUMBER | Feedback.NOT_ONE_RESULT;

  /** Whether the unit is for any state. Its constants are then {@link Values#standIn}s. */
  public final boolean isShared;

  public final boolean isForQuickCompiler;
  public final boolean countsInstructions;
  public final UpvalueGuess upvalues;
  public final int registerCount;

  public final Prototype function;
  public final int[] code;
  public final int entry;

  /** Whether the unit starts a call, rather than taking over a frame that has been running. */
  public final boolean isCall;

  /** The frame's registers when the unit was asked for. */
  public final long[] observed;

  private final Trust trust;
  private final int[] seen;
  private final boolean[] hasRun;
  private final int[] slots;
  private final int[] natives;
  private final boolean[] calledAnyNative;
  private final long[] constants;
  private final Map<Long, Integer> hashes = new HashMap<>();

  private final Map<Integer, String> nativeNames = new HashMap<>();
  private final Map<Long, String> shortTexts = new HashMap<>();

  public UnitRequest(
      Vm vm,
      Proto proto,
      int entry,
      boolean isCall,
      Purpose purpose,
      Trust trust,
      long[] stack,
      int base) {
    this.isShared = purpose.isShared();
    this.isForQuickCompiler = purpose.isForQuickCompiler();
    this.countsInstructions = purpose.countsInstructions();
    this.registerCount = proto.registerCount;
    this.function = proto.prototype;
    this.code = function.code();
    this.entry = entry;
    this.isCall = isCall;
    this.trust = trust;
    observed = Arrays.copyOfRange(stack, base, base + proto.registerCount);
    seen = new int[code.length];
    hasRun = new boolean[code.length];
    slots = new int[code.length];
    natives = new int[code.length];
    calledAnyNative = new boolean[code.length];
    for (int pc = 0; pc < code.length; pc += function.widthAt(pc)) {
      copyFeedback(vm, proto, pc);
    }
    Heap heap = vm.heap;
    constants = proto.constants.clone();
    for (int index = 0; index < constants.length; index++) {
      long value = constants[index];
      if (Values.isString(value)) {
        constants[index] = isShared ? Values.standIn(value, index) : value;
        describeString(heap, value, constants[index]);
      }
    }
    upvalues = new UpvalueGuess(heap, proto, stack[base - 1], purpose.variedUpvalues(), isShared);
  }

  private void copyFeedback(Vm vm, Proto proto, int pc) {
    hasRun[pc] = Feedback.hasRun(proto, pc);
    seen[pc] =
        trust == Trust.NONE ? EVERYTHING : proto.feedback[pc] | (hasRun[pc] ? 0 : ANY_PLAIN_USE);
    slots[pc] = Feedback.slot(proto, pc);
    natives[pc] = Feedback.NO_SINGLE_NATIVE;
    int opcode = Instruction.opcode(code[pc]);
    if (opcode == Opcode.OP_CALL || opcode == Opcode.OP_TAILCALL || opcode == Opcode.OP_TFORLOOP) {
      calledAnyNative[pc] = !hasRun[pc] || Feedback.calledAnyNative(proto, pc);
      natives[pc] = Feedback.calledNative(proto, pc);
      if (natives[pc] != Feedback.NO_SINGLE_NATIVE) {
        nativeNames.put(natives[pc], vm.natives.nameOf(natives[pc]));
      }
    }
  }

  private void describeString(Heap heap, long string, long constant) {
    hashes.put(constant, Strings.hash(heap, string));
    if (Strings.length(heap, string) <= "function".length()) {
      shortTexts.put(constant, Strings.toText(heap, string));
    }
  }

  public boolean saw(int pc, int bits) {
    return (seen[pc] & bits) != 0;
  }

  /** Whether the registers may be guessed at where a loop is entered. */
  public boolean mayGuessOnEntry(int pc) {
    return !saw(pc, Feedback.ENTERED_WRONG);
  }

  /** Whether an instruction is known to have needed a metamethod or the like. */
  public boolean neededGeneralPath(int pc) {
    return trust != Trust.NONE && saw(pc, Feedback.GENERAL);
  }

  /** Whether an instruction is left to the interpreter because it has never run. */
  public boolean isCold(int pc) {
    return !hasRun[pc] && trust == Trust.FULL;
  }

  public int slot(int pc) {
    return slots[pc];
  }

  /** Returns the one native function that an instruction has called, if it may be guessed. */
  public int calledNative(int pc) {
    return saw(pc, Feedback.GUESSED_WRONG) ? Feedback.NO_SINGLE_NATIVE : natives[pc];
  }

  /** Whether an instruction has called nothing but {@code coroutine.yield}. */
  public boolean isYield(int pc) {
    return nativeName(calledNative(pc)).equals("coroutine.yield");
  }

  /** Whether a call has run, and has called a native function. */
  public boolean isLibraryCall(int pc) {
    return calledAnyNative[pc] && hasRun[pc];
  }

  public boolean calledAnyNative(int pc) {
    return calledAnyNative[pc];
  }

  public String nativeName(int number) {
    return nativeNames.getOrDefault(number, "");
  }

  public long constant(int index) {
    return constants[index];
  }

  /** Whether a constant is one of the function's strings, which are interned. */
  public boolean isName(long constant) {
    return hashes.containsKey(constant);
  }

  public int hash(long name) {
    return hashes.getOrDefault(name, 0);
  }

  /** Returns the text of one of the function's strings, if it could be the name of a type. */
  public @Nullable String shortText(long constant) {
    return shortTexts.get(constant);
  }
}
