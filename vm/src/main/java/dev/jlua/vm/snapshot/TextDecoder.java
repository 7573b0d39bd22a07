package dev.jlua.vm.snapshot;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.Proto;
import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.interpreter.error.StackLevel;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;

/** Turns Lua's bytes into text: UTF-8 where they are that, and escapes such as \255 elsewhere. */
final class TextDecoder {
  /** A snapshot holds no more of a string than this. */
  static final int MAX_BYTES = 1024;

  private TextDecoder() {}

  static String ofString(Heap heap, long string) {
    return of(
        Strings.bytes(heap, string), Strings.offset(heap, string), Strings.length(heap, string));
  }

  /** Decodes text that has one byte in each char. */
  static String ofByteString(String bytes) {
    return of(bytes.getBytes(StandardCharsets.ISO_8859_1), 0, bytes.length());
  }

  /** Returns the whole name of a function's file, or else its chunk's name as errors show it. */
  static String fileOf(Proto proto) {
    byte[] source = proto.prototype.source();
    return source != null && source.length > 0 && source[0] == '@'
        ? of(source, 1, source.length - 1)
        : ofByteString(StackLevel.shortSource(proto));
  }

  static String of(byte[] bytes, int offset, int length) {
    if (length > MAX_BYTES) {
      return of(bytes, offset, MAX_BYTES) + "...";
    }
    for (int at = offset; at < offset + length; at++) {
      if (bytes[at] < 0) {
        return decode(ByteBuffer.wrap(bytes, offset, length));
      }
    }
    return new String(bytes, offset, length, StandardCharsets.ISO_8859_1);
  }

  private static String decode(ByteBuffer bytes) {
    CharsetDecoder decoder = StandardCharsets.UTF_8.newDecoder();
    CharBuffer text = CharBuffer.allocate(4 * bytes.remaining());
    while (decoder.decode(bytes, text, true).isError()) {
      text.put('\\').put(Integer.toString(bytes.get() & 0xFF));
    }
    return text.flip().toString();
  }
}
