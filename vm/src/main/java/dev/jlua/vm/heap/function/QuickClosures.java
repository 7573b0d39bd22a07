package dev.jlua.vm.heap.function;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.Opcode;
import dev.jlua.chunk.Prototype;
import dev.jlua.vm.heap.Headers;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.Proto;
import dev.jlua.vm.heap.value.Values;

/**
 * Makes {@link Closures} for compiled code, where that needs no collection. Each method that
 * allocates takes all its cells, in the order of {@link Closures#instantiate}, or none.
 *
 * <p>A <em>reserved</em> closure has no upvalues by its header. The cells for the variables that it
 * would have opened wait in its words, and are garbage unless it is completed.
 */
public final class QuickClosures {
  private QuickClosures() {}

  /**
   * Returns the closure of the CLOSURE at {@code pc} of a parent, whose frame is at a base; or nil.
   */
  public static long tryMake(Heap heap, LuaThread thread, long parent, int base, int pc) {
    Proto proto = Closures.proto(heap, parent);
    int[] code = proto.prototype.code();
    Proto child = proto.child(Instruction.bx(code[pc]));
    int count = child.prototype.upvalueCount();
    return hasRoom(heap, thread, child, count, count)
        ? Closures.instantiate(heap, thread, parent, child, base, code, pc + 1)
        : NIL;
  }

  /** The tier must hear of a function's first two closures, so those go the long way. */
  private static boolean hasRoom(Heap heap, LuaThread thread, Proto child, int count, int opened) {
    return child.closureCount == 2
        && heap.hasCells(
            Headers.CLOSURE,
            Closures.FIRST_UPVALUE + count,
            Headers.UPVALUE,
            Upvalues.WORDS,
            opened)
        && thread.openCount + opened <= thread.openUpvalues.length;
  }

  /**
   * Reserves a closure of a parent's child, or returns nil. None of its variables may be open.
   *
   * @param count how many upvalues it has
   * @param opened how many of those are registers
   */
  public static long tryReserve(
      Heap heap, LuaThread thread, long parent, int childIndex, int count, int opened) {
    Proto child = Closures.proto(heap, parent).child(childIndex);
    if (!hasRoom(heap, thread, child, count, opened)) {
      return NIL;
    }
    long address = heap.tryAllocate(Headers.CLOSURE, Closures.FIRST_UPVALUE + count);
    long[] words = heap.words(address);
    int at = Values.offset(address);
    words[at] = (long) child.number << 32 | Headers.CLOSURE | heap.white;
    words[at + Closures.ENVIRONMENT] = Closures.environment(heap, parent);
    for (int index = 0; index < opened; index++) {
      words[at + Closures.FIRST_UPVALUE + index] = Upvalues.reserve(heap);
    }
    return Values.CLOSURE_TAG | address;
  }

  /** Returns how many upvalues of the CLOSURE at {@code pc} are its maker's registers. */
  public static int openedCount(Prototype maker, int pc) {
    int opened = 0;
    for (int at = pc + 1; at < pc + maker.widthAt(pc); at++) {
      opened += Instruction.opcode(maker.code()[at]) == Opcode.OP_MOVE ? 1 : 0;
    }
    return opened;
  }

  /** Gives a closure its upvalues if it is only reserved. Its maker's frame is at the base. */
  public static void complete(Heap heap, LuaThread thread, long closure, int base, int pc) {
    if (Closures.upvalueCount(heap, closure) > 0) {
      return;
    }
    long parent = thread.stack[base - 1];
    Prototype maker = Closures.proto(heap, parent).prototype;
    int count = maker.widthAt(pc) - 1;
    long[] words = heap.words(closure);
    int first = Values.offset(closure) + Closures.FIRST_UPVALUE;
    int opened = openedCount(maker, pc);
    // From the last down, since each reserved cell moves up to its upvalue's place.
    for (int index = count - 1; index >= 0; index--) {
      int capture = maker.code()[pc + 1 + index];
      words[first + index] =
          Instruction.opcode(capture) == Opcode.OP_MOVE
              ? Upvalues.openReserved(
                  heap, thread, words[first + --opened], base + Instruction.b(capture))
              : Closures.upvalue(heap, parent, Instruction.b(capture));
    }
    words[Values.offset(closure)] |= (long) count << Closures.COUNT_SHIFT;
  }
}
