package dev.jlua.vm.jit.analysis;

import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.Opcode;
import dev.jlua.chunk.Prototype;
import dev.jlua.chunk.source.ChunkNames;
import dev.jlua.vm.heap.Proto;
import dev.jlua.vm.heap.function.Threads;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.interpreter.decode.Feedback;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A function, and what running it has shown, copied so that the state can run on meanwhile. */
public final class FunctionFacts {
  private static final int EVERYTHING = -1;
  private static final int ANY_PLAIN_USE =
      Feedback.MISSED | Feedback.ABSENT | Feedback.NOT_NUMBER | Feedback.NOT_ONE_RESULT;

  public final Prototype function;
  public final int[] code;
  public final int registerCount;
  public final CallProfile calls;

  /** What tells this function from others in the unit: its mark, or in a shared unit its code's. */
  public final long mark;

  /** Null for each upvalue that may change. */
  public final @Nullable KnownValue[] upvalues;

  /** Null unless the unit is optimized, and is for one state. */
  public @Nullable GlobalConstants globals;

  /** Tell this function and its children from others, as long as they live. */
  private final long identity;

  private final long[] childIdentities;
  private final Trust trust;
  private final byte[] feedback;
  private final long[] decoded;
  private final KnownValue[] constants;
  private final Map<Integer, String> nativeNames = new HashMap<>();
  private @Nullable Liveness liveness;
  private boolean @Nullable [] isAssignedByClosures;

  FunctionFacts(Vm vm, Proto proto, Trust trust, UnitConstants pool) {
    this.function = proto.prototype;
    this.code = function.code();
    this.registerCount = proto.registerCount;
    this.calls = CallProfile.of(proto.code);
    this.mark = pool.isShared ? proto.codeMark : proto.mark;
    this.upvalues = new KnownValue[function.upvalueCount()];
    this.identity = identityOf(proto, pool.isShared);
    this.childIdentities = new long[proto.children.length];
    for (int index = 0; index < childIdentities.length; index++) {
      childIdentities[index] = identityOf(proto.child(index), pool.isShared);
    }
    this.trust = trust;
    this.feedback = proto.feedback.clone();
    this.decoded = proto.decoded.clone();
    this.constants = pool.describe(proto);
    for (int pc = 0; pc < code.length; pc += function.widthAt(pc)) {
      int number = calledNative(pc);
      if (number != Feedback.NO_SINGLE_NATIVE) {
        nativeNames.put(number, vm.natives.nameOf(number));
      }
    }
  }

  /** Takes the upvalues whose bits are set as constants. */
  void fix(Proto proto, long bits, UpvalueSnapshot snapshot, boolean isShared) {
    for (int index = 0; index < upvalues.length; index++) {
      upvalues[index] =
          FixedUpvalues.has(bits, index) ? snapshot.describe(proto, index, isShared) : null;
    }
  }

  /** Takes globals as constants, if the function has the main thread's. */
  void fixGlobals(Vm vm, Proto proto, UpvalueSnapshot snapshot) {
    if (snapshot.environment == Threads.globals(vm.heap, vm.mainThread())) {
      globals = new GlobalConstants(vm.heap, snapshot.environment, proto, this);
    }
  }

  public Liveness liveness() {
    if (liveness == null) {
      liveness = new Liveness(function);
    }
    return liveness;
  }

  /** Whether a closure may assign a register, as its upvalue. */
  public boolean isAssignedByClosures(int register) {
    if (isAssignedByClosures == null) {
      isAssignedByClosures = FixedUpvalues.assignedByChildren(function);
    }
    return isAssignedByClosures[register];
  }

  private static long identityOf(Proto proto, boolean isShared) {
    return isShared ? proto.codeMark : proto.number;
  }

  public boolean hasChild(int index, FunctionFacts other) {
    return childIdentities[index] == other.identity;
  }

  /** Returns the registers that the CLOSURE at {@code pc} captures. */
  public BitSet capturedAt(int pc) {
    return RegisterEffects.captured(function, pc);
  }

  /** Returns the instruction after this one. A test and its jump count as one. */
  public int next(int pc) {
    return pc + (Opcode.isTest(Instruction.opcode(code[pc])) ? 2 : function.widthAt(pc));
  }

  public boolean hasRun(int pc) {
    return decoded[pc] != 0;
  }

  /** Whether an instruction may have seen any of these bits of {@link Feedback}. */
  public boolean saw(int pc, int bits) {
    int seen = trust == Trust.NONE ? EVERYTHING : feedback[pc] | (hasRun(pc) ? 0 : ANY_PLAIN_USE);
    return (seen & bits) != 0;
  }

  /** Whether guesses may be checked where a loop is entered. */
  public boolean mayGuessOnEntry(int pc) {
    return !saw(pc, Feedback.ENTERED_WRONG);
  }

  /** Whether an instruction is known to have needed a metamethod or the like. */
  public boolean neededGeneralPath(int pc) {
    return trust != Trust.NONE && saw(pc, Feedback.GENERAL);
  }

  /** Whether an instruction is left to the interpreter because it has never run. */
  public boolean isCold(int pc) {
    return !hasRun(pc) && trust == Trust.FULL;
  }

  /** Returns the node in which an instruction with a constant string key last found it. */
  public int slot(int pc) {
    return Feedback.slot(decoded[pc]);
  }

  /** Returns the one native function that an instruction has called, if it may be guessed. */
  public int calledNative(int pc) {
    return isCall(pc) && !saw(pc, Feedback.GUESSED_WRONG)
        ? Feedback.calledNative(decoded[pc])
        : Feedback.NO_SINGLE_NATIVE;
  }

  /** Returns the name of that function, or "". */
  public String calledName(int pc) {
    return nativeNames.getOrDefault(calledNative(pc), "");
  }

  /** Whether an instruction has called nothing but {@code coroutine.yield}, with a fixed list. */
  public boolean isYield(int pc) {
    return Instruction.opcode(code[pc]) == Opcode.OP_CALL
        && Instruction.b(code[pc]) != 0
        && calledName(pc).equals("coroutine.yield");
  }

  /** Whether a call has run, and has called a native function. */
  public boolean isLibraryCall(int pc) {
    return isCall(pc) && Feedback.calledAnyNative(decoded[pc]);
  }

  private boolean isCall(int pc) {
    int opcode = Instruction.opcode(code[pc]);
    return opcode == Opcode.OP_CALL || opcode == Opcode.OP_TAILCALL || opcode == Opcode.OP_TFORLOOP;
  }

  public KnownValue constant(int index) {
    return constants[index];
  }

  /** Returns a place in the function as "file:line". */
  public String describe(int pc) {
    byte[] source = function.source();
    String file = source == null ? "?" : ChunkNames.shorten(source, ChunkNames.RUNTIME_ROOM);
    return file + ":" + (pc < function.lines().length ? function.lines()[pc] : 0);
  }
}
