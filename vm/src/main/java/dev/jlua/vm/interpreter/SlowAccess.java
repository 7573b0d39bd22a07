package dev.jlua.vm.interpreter;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.Opcode;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.Proto;
import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.function.Closures;
import dev.jlua.vm.heap.table.HashedFieldAccess;
import dev.jlua.vm.heap.table.LongListAccess;
import dev.jlua.vm.heap.table.SlotAccess;
import dev.jlua.vm.heap.table.TableTraversal;
import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.heap.value.Frames;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.decode.Decoder;
import dev.jlua.vm.interpreter.decode.Feedback;
import dev.jlua.vm.interpreter.operation.Lookups;

/**
 * The fast loop's second try at a table: all that needs no metamethod. It keeps the remembered
 * slots and the {@link Feedback} up to date. Each {@code next} is the position after the
 * instruction. For the superclass, see {@link dev.jlua.vm.heap.HeapSlowPaths}.
 */
@SuppressWarnings({"serial", "ExtendsThrowable"}) // Never made, let alone thrown.
final class SlowAccess extends Throwable {
  private SlowAccess() {}

  static long getField(Heap heap, Proto proto, int next, long object, long key) {
    if (Values.isTable(object)) {
      int slot = SlotAccess.slotOf(heap, object, key);
      long value = slot < 0 ? NIL : SlotAccess.field(heap, object, key, slot);
      if (value != NIL) {
        remember(proto, next, slot);
        return value;
      }
    }
    noteAbsent(heap, proto, next, key);
    return Lookups.field(heap, object, key, Strings.hash(heap, key));
  }

  static long getMethod(Heap heap, Proto proto, int next, long object, long key) {
    long word = proto.decoded[next - 1];
    if (Decoder.operation(word) == Decoder.SELF_HASHED) {
      return Lookups.method(heap, object, key, Decoder.extra(word));
    }
    long value = SlotAccess.field(heap, object, key, Decoder.extra(word));
    return value != NIL ? value : getField(heap, proto, next, object, key);
  }

  static long getHashed(Heap heap, long object, long key, int hash) {
    return Lookups.field(heap, object, key, hash);
  }

  static int length(Heap heap, long value) {
    return Lookups.length(heap, value);
  }

  static long get(Heap heap, Proto proto, int next, long object, long key) {
    noteMiss(heap, proto, next, object, key);
    return heap.watch.isStopping() ? Lookups.FAILED : Lookups.get(heap, object, key);
  }

  static long equal(Heap heap, long left, long right) {
    return Values.isLongString(left) && heap.watch.isStopping()
        ? Lookups.FAILED
        : Lookups.equal(heap, left, right);
  }

  static boolean setField(
      Vm vm, Proto proto, int base, int next, long object, long key, long value) {
    Heap heap = vm.heap;
    if (!Values.isTable(object)) {
      return false;
    }
    int slot = SlotAccess.slotOf(heap, object, key);
    if (slot >= 0 && SlotAccess.replaceField(heap, object, key, slot, value)) {
      remember(proto, next, slot);
      return true;
    }
    noteAbsent(heap, proto, next, key);
    return store(vm, proto, base, next, object, key, value);
  }

  static boolean setHashed(
      Vm vm, Proto proto, int base, int next, long object, long key, int hash, long value) {
    return HashedFieldAccess.store(vm.heap, object, key, hash, value)
        || Lookups.storeInWider(vm.heap, object, key, value)
        || store(vm, proto, base, next, object, key, value);
  }

  static boolean set(Vm vm, Proto proto, int base, int next, long object, long key, long value) {
    noteMiss(vm.heap, proto, next, object, key);
    return store(vm, proto, base, next, object, key, value);
  }

  private static void noteMiss(Heap heap, Proto proto, int next, long object, long key) {
    int bit =
        !Values.isNumber(key)
            ? Feedback.NOT_NUMBER
            : LongListAccess.get(heap, object, key) != NIL ? Feedback.LONG_LIST : Feedback.MISSED;
    note(proto, next, bit);
  }

  private static boolean store(
      Vm vm, Proto proto, int base, int next, long object, long key, long value) {
    if (vm.heap.watch.isStopping() || !Lookups.isRawStore(vm.heap, object, key)) {
      return false;
    }
    LuaThread thread = vm.thread;
    thread.stack[thread.frame] = Frames.word(base, next);
    thread.top = base + proto.registerCount;
    Tables.set(vm.heap, object, key, value);
    return true;
  }

  /**
   * Does a pass of a generic loop over {@code next} or {@code ipairs}, with its state from a slot.
   *
   * @return whether the loop goes on, as a Lua boolean, or {@link Lookups#FAILED}
   */
  static long iterate(Heap heap, Proto proto, int next, long[] stack, int slot, int count) {
    int number = Closures.nativeNumberOf(heap, stack[slot]);
    noteNative(proto, next, number);
    long table = stack[slot + 1];
    long key = stack[slot + 2];
    long value;
    if (!Values.isTable(table) || heap.watch.isStopping()) {
      return Lookups.FAILED;
    } else if (number == CoreFunctions.NEXT) {
      int position = TableTraversal.next(heap, table, key);
      if (position < 0) {
        return position == TableTraversal.END ? Values.FALSE : Lookups.FAILED;
      }
      key = TableTraversal.keyAt(heap, table, position);
      value = TableTraversal.valueAt(heap, table, position);
    } else {
      int index = (int) Values.toDouble(key);
      if (number != CoreFunctions.IPAIRS_STEP || index != Values.toDouble(key)) {
        return Lookups.FAILED;
      }
      key = Values.number(index + 1);
      value = Tables.getIndex(heap, table, index + 1);
      if (value == NIL) {
        return Values.FALSE;
      }
    }
    stack[slot + 2] = key;
    stack[slot + 3] = key;
    stack[slot + 4] = value;
    for (int extra = 2; extra < count; extra++) {
      stack[slot + 3 + extra] = NIL;
    }
    return Values.TRUE;
  }

  private static void noteAbsent(Heap heap, Proto proto, int next, long key) {
    note(proto, next, Feedback.ABSENT);
    long word = proto.decoded[next - 1];
    long hashed = Decoder.hashed(word, Strings.hash(heap, key));
    if (hashed != word) {
      proto.decoded[next - 1] = hashed;
    }
  }

  private static void remember(Proto proto, int next, int slot) {
    long word = proto.decoded[next - 1];
    // Another thread may have changed the word. And cores that keep changing it slow each other.
    if (Decoder.isHashed(word)
        || (proto.loadNumber > 1 && Feedback.saw(proto, next - 1, Feedback.MISSED))) {
      return;
    }
    if (Decoder.extra(word) != 0) {
      note(proto, next, Feedback.MISSED);
    }
    proto.decoded[next - 1] = Decoder.withExtra(word, slot);
  }

  /** Remembers which native function a call has seen. */
  static void noteNative(Proto proto, int next, int number) {
    long word = proto.decoded[next - 1];
    if (Decoder.extra(word) != number + 1 && Decoder.extra(word) != Decoder.MANY_NATIVES) {
      int seen = Decoder.extra(word) == 0 ? number + 1 : Decoder.MANY_NATIVES;
      proto.decoded[next - 1] = Decoder.withExtra(word, seen);
    }
  }

  static void noteResults(Proto proto, int next, int wanted, int count) {
    if (wanted == Vm.ALL_RESULTS && count != 1) {
      note(proto, next, Feedback.NOT_ONE_RESULT);
    }
  }

  /** Notes which of a numeric loop's three numbers, from a slot up, are not whole. */
  static void noteLoop(Proto proto, int next, long[] stack, int slot) {
    if (!Values.isInteger(stack[slot]) || !Values.isInteger(stack[slot + 2])) {
      note(proto, next, Feedback.FRACTIONAL_INDEX);
    }
    if (!Values.isInteger(stack[slot + 1])) {
      note(proto, next, Feedback.FRACTIONAL_LIMIT);
    }
  }

  /** Notes why an instruction leaves the fast loop. A NaN, or strings to order, are no surprise. */
  static void noteGeneral(Proto proto, int next, long[] stack, int base) {
    int instruction = proto.prototype.code()[next - 1];
    int opcode = Instruction.opcode(instruction);
    boolean isOrder = opcode == Opcode.OP_LT || opcode == Opcode.OP_LE;
    if (isOrder || (opcode >= Opcode.OP_ADD && opcode <= Opcode.OP_POW)) {
      long left = Stepper.operand(stack, base, proto, Instruction.b(instruction));
      long right = Stepper.operand(stack, base, proto, Instruction.c(instruction));
      if (Values.isNumber(left) && Values.isNumber(right)) {
        return;
      }
      if (isOrder && Values.isString(left) && Values.isString(right)) {
        note(proto, next, Feedback.NOT_NUMBER);
        return;
      }
    }
    note(proto, next, Feedback.GENERAL);
  }

  static void note(Proto proto, int next, int bits) {
    Feedback.note(proto, next - 1, bits);
  }
}
