package dev.jlua.modules.binary;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.table.TableTraversal;
import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.library.support.ArgumentCheck;
import dev.jlua.vm.library.support.BinaryNumbers;
import dev.jlua.vm.text.Bytes;

/** Writes Lua values as MessagePack into the state's buffer, each in its shortest form. */
final class MessagePackWriter {
  /** A table that lies deeper is written as nil, which also ends a cycle. */
  private static final int MAX_DEPTH = 16;

  private final Vm vm;
  private final Heap heap;

  MessagePackWriter(Vm vm) {
    this.vm = vm;
    this.heap = vm.heap;
  }

  /** The value must be reachable. */
  void write(long value, int depth) {
    vm.charge(1);
    if (Values.isString(value)) {
      int length = Strings.length(heap, value);
      vm.charge(length / Bytes.BYTES_PER_STEP);
      if (length >= 32 && length <= 0xFF) {
        append(0xD9, length, 1);
      } else {
        appendCount(length, 32, 0xA0, 0xDA);
      }
      vm.buffer.appendValue(value);
    } else if (Values.isNumber(value)) {
      writeNumber(Values.toDouble(value));
    } else if (Values.isTable(value) && depth < MAX_DEPTH) {
      writeTable(value, depth);
    } else {
      vm.buffer.append(value == Values.TRUE ? 0xC3 : value == Values.FALSE ? 0xC2 : 0xC0);
    }
  }

  private void writeNumber(double number) {
    long whole = ArgumentCheck.truncate(number);
    if ((double) whole != number) {
      int size = (float) number == number ? Float.BYTES : Double.BYTES;
      append(size == Float.BYTES ? 0xCA : 0xCB, BinaryNumbers.floatBits(number, size), size);
    } else if (whole >= -32 && whole < 128) {
      vm.buffer.append((int) whole);
    } else {
      int bits =
          Long.SIZE
              - (whole < 0
                  ? Long.numberOfLeadingZeros(~whole) - 1
                  : Long.numberOfLeadingZeros(whole));
      int log = bits <= 8 ? 0 : bits <= 16 ? 1 : bits <= 32 ? 2 : 3;
      append((whole < 0 ? 0xD0 : 0xCC) + log, whole, 1 << log);
    }
  }

  private void writeTable(long table, int depth) {
    int count = 0;
    double greatest = 0;
    for (int at = TableTraversal.firstEntryFrom(heap, table, 0);
        at != TableTraversal.END;
        at = TableTraversal.firstEntryFrom(heap, table, at + 1)) {
      long key = TableTraversal.keyAt(heap, table, at);
      greatest =
          Math.max(
              greatest,
              Values.isInteger(key) && Values.toDouble(key) > 0
                  ? Values.toDouble(key)
                  : Double.POSITIVE_INFINITY);
      count++;
    }
    boolean isList = greatest == count;
    appendCount(count, 16, isList ? 0x90 : 0x80, isList ? 0xDC : 0xDE);
    int top = vm.top();
    for (int done = 0, at = -1; done < count; done++) {
      if (isList) {
        vm.push(Tables.getIndex(heap, table, done + 1));
      } else {
        // A collection may have taken entries from a weak table since they were counted.
        at =
            at == TableTraversal.END && done > 0
                ? at
                : TableTraversal.firstEntryFrom(heap, table, at + 1);
        boolean isGone = at == TableTraversal.END;
        vm.push(
            isGone ? Values.FALSE : TableTraversal.keyAt(heap, table, at),
            isGone ? NIL : TableTraversal.valueAt(heap, table, at));
      }
      for (int slot = top; slot < vm.top(); slot++) {
        write(vm.get(slot), depth + 1);
      }
      vm.setTop(top);
    }
  }

  /** A small count lies in the tag itself; else one tag takes 2 bytes, and the next 4. */
  private void appendCount(int count, int smallLimit, int smallTag, int wideTag) {
    if (count < smallLimit) {
      vm.buffer.append(smallTag + count);
    } else if (count <= 0xFFFF) {
      append(wideTag, count, 2);
    } else {
      append(wideTag + 1, count, 4);
    }
  }

  private void append(int tag, long value, int size) {
    vm.buffer.append(tag);
    BinaryNumbers.append(vm.buffer, value, size, true, 0);
  }
}
