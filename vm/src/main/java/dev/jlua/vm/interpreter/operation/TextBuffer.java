package dev.jlua.vm.interpreter.operation;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.memory.JvmArrays;
import dev.jlua.vm.heap.value.HeapExhausted;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.text.NumberText;

/**
 * Where strings are built, on the heap's books. Builders nest: each notes {@link #size} as its
 * start, appends, and calls {@link #finish}. What an error abandons is dropped when it is caught.
 * Appending is an allocation, so what is appended must be reachable.
 */
public final class TextBuffer {
  private static final int MIN_CAPACITY = 256;

  /** A larger array is given back as soon as it is idle; a smaller one, once a cycle. */
  private static final int MAX_KEPT_CAPACITY = 1 << 20;

  private static final byte[] NO_BYTES = {};

  private final Heap heap;
  private byte[] bytes = NO_BYTES;
  private int size;

  public TextBuffer(Heap heap) {
    this.heap = heap;
  }

  public int size() {
    return size;
  }

  /** Sets the size: lower to drop bytes, or higher after writing into what was reserved. */
  public void setSize(int newSize) {
    size = newSize;
  }

  /** Returns what the buffer costs on the books. */
  public int capacity() {
    return bytes.length;
  }

  /** Returns the array, with room for so many more bytes. It is good until Lua code runs. */
  public byte[] reserve(long count) {
    if (count > bytes.length - size) {
      grow(size + count);
    }
    return bytes;
  }

  public void append(int oneByte) {
    reserve(1)[size++] = (byte) oneByte;
  }

  public void append(byte[] from, int offset, int length) {
    System.arraycopy(from, offset, reserve(length), size, length);
    size += length;
  }

  /** Appends a string, or a number as text. */
  public void appendValue(long value) {
    if (Values.isNumber(value)) {
      size = NumberText.format(Values.toDouble(value), reserve(NumberText.MAX_LENGTH), size);
    } else {
      byte[] to = reserve(Strings.length(heap, value));
      size = Strings.copyTo(heap, value, to, size);
    }
  }

  /** Makes a string of the bytes from {@code start} on, and drops them. */
  public long finish(int start) {
    long string = Strings.create(heap, bytes, start, size - start);
    size = start;
    if (bytes.length > MAX_KEPT_CAPACITY) {
      releaseIfIdle();
    }
    return string;
  }

  public boolean isLarge() {
    return bytes.length > MIN_CAPACITY;
  }

  public void releaseIfIdle() {
    if (size == 0 && isLarge()) {
      heap.refund(bytes.length);
      heap.arrays.jvm.recycle(bytes);
      bytes = NO_BYTES;
    }
  }

  private void grow(long needed) {
    if (needed > Strings.MAX_LENGTH) {
      throw new HeapExhausted();
    }
    // Near the limit, doubling would fail for a string that fits.
    long spare = Math.max(0, heap.room()) / 4;
    long wanted = Math.max(MIN_CAPACITY, bytes.length + Math.min(bytes.length, spare));
    int capacity = (int) Math.max(needed, Math.min(wanted, Strings.MAX_LENGTH));
    int rounded = JvmArrays.capacityFor(capacity);
    bytes = heap.growCharged(bytes, rounded - capacity <= spare ? rounded : capacity);
  }
}
