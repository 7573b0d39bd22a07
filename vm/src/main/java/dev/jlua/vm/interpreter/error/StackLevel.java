package dev.jlua.vm.interpreter.error;

import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.Opcode;
import dev.jlua.chunk.source.ChunkNames;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.Proto;
import dev.jlua.vm.heap.function.Closures;
import dev.jlua.vm.heap.function.Threads;
import dev.jlua.vm.heap.value.Frames;
import dev.jlua.vm.heap.value.Values;
import org.jspecify.annotations.Nullable;

/** One level of a thread's call stack, as the debug library counts: lost tail calls are levels. */
public final class StackLevel {
  private static final int TAIL_CALL = 0;

  private final Heap heap;
  private final LuaThread thread;
  private final int depth;

  private StackLevel(Heap heap, LuaThread thread, int depth) {
    this.heap = heap;
    this.thread = thread;
    this.depth = depth;
  }

  /** Returns a level, from 0 for the innermost, or null if the stack is not that deep. */
  public static @Nullable StackLevel at(Heap heap, LuaThread thread, int level) {
    int depth = thread.depth();
    int left = level;
    while (left > 0 && depth > 1) {
      depth--;
      left -= 1 + Frames.tailCalls(thread.stack[thread.stack.length - depth]);
    }
    if (left < 0) {
      return new StackLevel(heap, thread, TAIL_CALL);
    }
    return depth > 1 ? new StackLevel(heap, thread, depth) : null;
  }

  /** Returns the frame at a depth from 2, the outermost, up to the thread's depth. */
  public static StackLevel ofFrame(Heap heap, LuaThread thread, int depth) {
    return new StackLevel(heap, thread, depth);
  }

  /** Returns how many levels a thread has. */
  public static int count(LuaThread thread) {
    int count = 0;
    for (int frame = thread.frame + 1; frame < thread.stack.length; frame++) {
      count += 1 + Frames.tailCalls(thread.stack[frame]);
    }
    return count;
  }

  /** Returns "file:line: " for a level, or "" if it has no line. */
  public static String where(Heap heap, LuaThread thread, int level) {
    StackLevel found = at(heap, thread, level);
    Proto proto = found == null ? null : found.proto();
    if (found == null || proto == null || (level > 0 && found.currentLine() <= 0)) {
      return "";
    }
    return shortSource(proto) + ":" + found.currentLine() + ": ";
  }

  /** Returns a function's chunk name as messages show it. */
  public static String shortSource(Proto proto) {
    if (proto.shortSource == null) {
      byte[] source = proto.prototype.source();
      proto.shortSource =
          source == null ? "?" : ChunkNames.shorten(source, ChunkNames.RUNTIME_ROOM);
    }
    return proto.shortSource;
  }

  public boolean isTailCall() {
    return depth == TAIL_CALL;
  }

  /** Returns the function, or nil for a tail call. */
  public long function() {
    return isTailCall() ? Values.NIL : thread.stack[base() - 1];
  }

  /** Returns the Proto, if this is a Lua function. */
  public @Nullable Proto proto() {
    return Values.isClosure(function()) ? Closures.proto(heap, function()) : null;
  }

  /** Returns the line that is running: -1 outside Lua functions, and 0 in a stripped one. */
  public int currentLine() {
    Proto proto = proto();
    return proto == null ? -1 : proto.line(pc());
  }

  /** Returns the name by which the caller knew the function, if it can be told. */
  public @Nullable VariableName name() {
    if (isTailCall()) {
      return null;
    }
    StackLevel caller = new StackLevel(heap, thread, depth - 1);
    Proto proto = caller.proto();
    if (proto == null || Frames.tailCalls(caller.word()) > 0) {
      return null;
    }
    int pc = caller.pc();
    int instruction = proto.prototype.code()[pc];
    int opcode = Instruction.opcode(instruction);
    boolean isCall =
        opcode == Opcode.OP_CALL || opcode == Opcode.OP_TAILCALL || opcode == Opcode.OP_TFORLOOP;
    return isCall ? VariableName.ofRegister(proto.prototype, pc, Instruction.a(instruction)) : null;
  }

  /** Returns the name of a local, counted from 1: "(*temporary)" if it has none, null if absent. */
  public @Nullable String localName(int number) {
    if (isTailCall() || number < 1) {
      return null;
    }
    Proto proto = proto();
    String name = proto == null ? null : VariableName.localName(proto.prototype, pc(), number - 1);
    boolean isInnermost = depth == thread.depth();
    if (name != null && isInnermost) {
      return name;
    }
    // A chunk's debug information may name registers that a callee has taken over.
    int end =
        isInnermost
            ? thread.top
            : Closures.functionSlot(
                heap, thread.stack, new StackLevel(heap, thread, depth + 1).base());
    if (number > end - base()) {
      return null;
    }
    return name == null ? "(*temporary)" : name;
  }

  /** Returns a local that has a {@link #localName}. */
  public long local(int number) {
    long value = thread.stack[base() + number - 1];
    Proto proto = proto();
    if (proto != null
        && Values.isTable(value)
        && VariableName.localName(proto.prototype, pc(), number - 1) == null) {
      // It may be half made, and compiled code counts on being alone with such a table.
      thread.version++;
    }
    return value;
  }

  /**
   * Sets a local that has a {@link #localName}. The state must then be told that variables changed.
   */
  public void setLocal(int number, long value) {
    thread.stack[base() + number - 1] = value;
    Threads.stoppedRunning(heap, thread);
  }

  private long word() {
    return thread.stack[thread.stack.length - depth];
  }

  private int base() {
    return Frames.base(word());
  }

  private int pc() {
    return Math.max(0, Frames.position(word()) - 1);
  }
}
