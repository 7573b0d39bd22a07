package dev.jlua.vm.library.support;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.interpreter.error.StackLevel;
import dev.jlua.vm.interpreter.operation.TextBuffer;
import dev.jlua.vm.text.Ascii;
import dev.jlua.vm.text.Bytes;

/** Small operations on Lua strings that several libraries share. */
public final class LibraryText {
  private LibraryText() {}

  /** Appends a byte string to the state's buffer. */
  public static void append(Vm vm, String text) {
    TextBuffer buffer = vm.buffer;
    buffer.setSize(Ascii.write(text, buffer.reserve(text.length()), buffer.size()));
  }

  /** A reachable message with the file and line of a level of the stack in front. */
  public static long placed(Vm vm, int level, long message) {
    int start = vm.buffer.size();
    append(vm, StackLevel.where(vm.heap, vm.thread(), level));
    vm.buffer.appendValue(message);
    return vm.buffer.finish(start);
  }

  /** A string's byte at an index from 0. Past the end it is 0, as in C. */
  public static int byteAt(Vm vm, long string, int index) {
    Heap heap = vm.heap;
    return index < Strings.length(heap, string)
        ? Strings.bytes(heap, string)[Strings.offset(heap, string) + index]
        : 0;
  }

  /** Some bytes of a reachable string, from an index from 0. */
  public static long slice(Vm vm, long string, int index, int count) {
    return vm.slice(Strings.bytes(vm.heap, string), Strings.offset(vm.heap, string) + index, count);
  }

  /** The index of a string's first zero byte from an index on, or else its length. */
  public static int zeroFrom(Vm vm, long string, int index) {
    int start = Strings.offset(vm.heap, string);
    return Bytes.indexOf(
            Strings.bytes(vm.heap, string),
            start + index,
            start + Strings.length(vm.heap, string),
            (byte) 0)
        - start;
  }

  /** A position counted from 1, where a negative one counts from the end. It is at least 0. */
  public static long position(long position, int length) {
    return position >= 0 ? position : Math.max(position + length + 1, 0);
  }

  /** Appends what C's {@code %p} would show for an object. */
  public static void appendAddress(Vm vm, long reference) {
    if (NullValue.is(vm, reference)) {
      append(vm, "(nil)");
      return;
    }
    long address = Values.address(reference);
    append(vm, "0x");
    for (int shift = (63 - Long.numberOfLeadingZeros(address)) & ~3; shift >= 0; shift -= 4) {
      vm.buffer.append("0123456789abcdef".charAt((int) (address >>> shift) & 0xf));
    }
  }
}
