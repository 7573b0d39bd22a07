package dev.jlua.chunk.source;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** Turns a file, as an editor saved it, into the bytes to load. */
public final class SourceFile {
  private SourceFile() {}

  /**
   * Drops a UTF-8 byte-order mark, converts UTF-16 or UTF-32 with a mark to UTF-8, and empties a
   * first line that starts with {@code #}. Line numbers are kept. A chunk, with or without such a
   * line, and text in any other encoding pass as they are. So does damaged UTF-16, for which {@link
   * SyntaxHints} names the cause.
   *
   * @return {@code file} itself if nothing needs to change
   */
  public static byte[] decode(byte[] file) {
    byte[] text = withoutMark(file);
    if (text.length == 0 || text[0] != '#') {
      return text;
    }
    int end = indexOf(text, '\n');
    int carriageReturn = indexOf(text, '\r');
    boolean chunkFollows = end + 1 < text.length && text[end + 1] == 0x1B;
    if (chunkFollows) {
      return Arrays.copyOfRange(text, end + 1, text.length);
    }
    // As in the reference the line ends at LF, unless the file has only CR.
    return Arrays.copyOfRange(text, end == text.length ? carriageReturn : end, text.length);
  }

  private static byte[] withoutMark(byte[] file) {
    if (startsWith(file, 0, "\357\273\277")) {
      return Arrays.copyOfRange(file, 3, file.length);
    }
    if (startsWith(file, 0, "\377\376\0\0") || startsWith(file, 0, "\0\0\376\377")) {
      return toUtf8(file, Charset.forName("UTF-32"));
    }
    if (startsWith(file, 0, "\377\376") || startsWith(file, 0, "\376\377")) {
      return toUtf8(file, StandardCharsets.UTF_16);
    }
    return file;
  }

  private static byte[] toUtf8(byte[] file, Charset charset) {
    try {
      String text = charset.newDecoder().decode(ByteBuffer.wrap(file)).toString();
      return text.getBytes(StandardCharsets.UTF_8);
    } catch (CharacterCodingException e) {
      return file;
    }
  }

  /** Whether the bytes at {@code offset} are the chars of {@code prefix}. */
  static boolean startsWith(byte[] bytes, int offset, String prefix) {
    if (offset < 0 || offset > bytes.length - prefix.length()) {
      return false;
    }
    for (int i = 0; i < prefix.length(); i++) {
      if (bytes[offset + i] != (byte) prefix.charAt(i)) {
        return false;
      }
    }
    return true;
  }

  private static int indexOf(byte[] bytes, char wanted) {
    int index = 0;
    while (index < bytes.length && bytes[index] != wanted) {
      index++;
    }
    return index;
  }
}
