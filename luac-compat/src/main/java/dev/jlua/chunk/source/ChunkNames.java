package dev.jlua.chunk.source;

import java.nio.charset.StandardCharsets;

/** Shortens a chunk's name for messages, as the reference does. */
public final class ChunkNames {
  /** The room for a name in a run-time error and in {@code short_src}. */
  public static final int RUNTIME_ROOM = 60;

  /** The room for a name in a syntax error. */
  public static final int SYNTAX_ROOM = 80;

  private ChunkNames() {}

  /**
   * Returns {@code =name} as {@code name}, {@code @file} as the end of {@code file}, and anything
   * else as {@code [string "its first line..."]}, with one char for each byte.
   */
  public static String shorten(byte[] name, int room) {
    int length = 0;
    while (length < name.length && name[length] != 0) {
      length++;
    }
    if (length > 0 && name[0] == '=') {
      return text(name, 1, Math.min(length, room));
    }
    if (length > 0 && name[0] == '@') {
      int kept = room - 8;
      return length - 1 > kept ? "..." + text(name, length - kept, length) : text(name, 1, length);
    }
    int end = 0;
    while (end < length && end < room - 17 && name[end] != '\n' && name[end] != '\r') {
      end++;
    }
    return "[string \"" + text(name, 0, end) + (end < length ? "...\"]" : "\"]");
  }

  private static String text(byte[] bytes, int from, int to) {
    return new String(bytes, from, to - from, StandardCharsets.ISO_8859_1);
  }
}
