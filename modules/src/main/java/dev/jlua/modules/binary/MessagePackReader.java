package dev.jlua.modules.binary;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Faults;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.library.support.BinaryNumbers;
import dev.jlua.vm.library.support.LibraryText;

/** Makes Lua values of MessagePack. Each open array or map has four slots on the Lua stack. */
final class MessagePackReader {
  private static final int TABLE = 0;

  /** How many values it lacks; a map's keys count too. */
  private static final int LEFT = 1;

  /** An array's next index, or false for a map. */
  private static final int INDEX = 2;

  private static final int KEY = 3;
  private static final int SLOTS = 4;
  private static final int MAX_DEPTH = 3999;

  private final Vm vm;
  private final long data;
  private final int length;
  private int at;

  MessagePackReader(Vm vm, long data, int from) {
    this.vm = vm;
    this.data = data;
    this.length = Strings.length(vm.heap, data);
    this.at = from;
  }

  int position() {
    return at;
  }

  /** Pushes the next value. */
  void read() {
    int bottom = vm.top();
    do {
      vm.charge(1);
      boolean isWhole = readItem();
      if (!isWhole && vm.top() - bottom > SLOTS * MAX_DEPTH) {
        throw vm.error(
            "stack overflow (in function mp_decode_to_lua_"
                + (vm.get(vm.top() - SLOTS + INDEX) == Values.FALSE ? "hash)" : "array)"));
      }
      while (isWhole && vm.top() > bottom + 1) {
        isWhole = store(vm.top() - 1 - SLOTS);
      }
    } while (vm.top() > bottom + 1);
  }

  /** Moves the top value into the table below, and returns whether that is now whole. */
  private boolean store(int frame) {
    long left = (long) Values.toDouble(vm.get(frame + LEFT)) - 1;
    long index = vm.get(frame + INDEX);
    vm.set(frame + LEFT, Values.number((double) left));
    if (index != Values.FALSE) {
      vm.set(frame + INDEX, Values.number(Values.toDouble(index) + 1));
      Tables.set(vm.heap, vm.get(frame + TABLE), index, vm.pop());
    } else if (left % 2 == 1) {
      vm.set(frame + KEY, vm.pop());
    } else if (Tables.isValidKey(vm.get(frame + KEY))) {
      Tables.set(vm.heap, vm.get(frame + TABLE), vm.get(frame + KEY), vm.pop());
    } else {
      throw Faults.invalidKey(vm, vm.get(frame + KEY));
    }
    if (left == 0) {
      vm.setTop(frame + 1);
    }
    return left == 0;
  }

  /** Pushes a whole value and returns true, or else opens a table. */
  private boolean readItem() {
    int tag = (int) take(1, false);
    if (tag < 0x80 || tag >= 0xE0) {
      return push(Values.number((byte) tag));
    }
    if (tag < 0xC0) {
      return tag < 0xA0 ? open(tag & 0xF, tag < 0x90) : pushString(tag & 0x1F);
    }
    return switch (tag) {
      case 0xC0 -> push(NIL);
      case 0xC2, 0xC3 -> push(Values.bool(tag == 0xC3));
      case 0xCA, 0xCB ->
          push(BinaryNumbers.floatValue(take(4 << tag - 0xCA, false), 4 << tag - 0xCA));
      case 0xCC, 0xCD, 0xCE, 0xCF, 0xD0, 0xD1, 0xD2, 0xD3 ->
          push(Values.number((double) take(1 << (tag & 3), tag >= 0xD0)));
      case 0xD9, 0xDA, 0xDB -> pushString(take(1 << tag - 0xD9, false));
      case 0xDC, 0xDD, 0xDE, 0xDF -> open(take(2 << (tag & 1), false), tag >= 0xDE);
      default -> throw vm.error("Bad data format in input.");
    };
  }

  private boolean push(long value) {
    vm.push(value);
    return true;
  }

  private boolean pushString(long count) {
    return push(LibraryText.slice(vm, data, skip(count), (int) count));
  }

  /** The count is not trusted with memory: the table grows as its items come. */
  private boolean open(long count, boolean isMap) {
    vm.push(Tables.create(vm.heap));
    if (count > 0) {
      vm.push(Values.number((double) (isMap ? 2 * count : count)));
      vm.push(isMap ? Values.FALSE : Values.number(1), NIL);
    }
    return count == 0;
  }

  private long take(int size, boolean isSigned) {
    return BinaryNumbers.read(
        Strings.bytes(vm.heap, data),
        Strings.offset(vm.heap, data) + skip(size),
        size,
        true,
        isSigned);
  }

  /** Passes some bytes, and returns where they start. */
  private int skip(long count) {
    if (count > length - at) {
      throw vm.error("Missing bytes in input.");
    }
    at += (int) count;
    return at - (int) count;
  }
}
