package dev.jlua.chunk.format;

import dev.jlua.chunk.ChunkException;
import java.nio.charset.StandardCharsets;

/**
 * Tells whether a chunk that does not load was handled as text. A 5.1 header has no check bytes for
 * this, so we undo each usual change and see whether the chunk then loads.
 */
final class TransferDamage {
  private TransferDamage() {}

  /** Returns {@code fault}, with the cause added where it can be told. */
  static ChunkException explain(ChunkException fault, byte[] bytes, OpcodeMap opcodes) {
    String cause = cause(new String(bytes, StandardCharsets.ISO_8859_1), bytes, opcodes);
    if (cause.isEmpty()) {
      return fault;
    }
    return new ChunkException(
        fault.getMessage()
            + "; it was damaged by a text-mode transfer ("
            + cause
            + "), so copy it again in binary mode");
  }

  private static String cause(String text, byte[] bytes, OpcodeMap opcodes) {
    if (!text.startsWith("\033LuaQ")) {
      return "";
    }
    if (text.startsWith("\033LuaQ ") && text.indexOf(0) < 0) {
      return "zero bytes became spaces";
    }
    if (loadsAs(text, text.replace("\r\n", "\n"), opcodes)) {
      return "LF became CR LF";
    }
    if (text.indexOf('\n') < 0 && loadsAs(text, text.replace('\r', '\n'), opcodes)) {
      return "LF became CR";
    }
    if (text.indexOf('\r') < 0 && loadsAs(text, text.replace('\n', '\r'), opcodes)) {
      return "CR became LF";
    }
    // Every function ends in RETURN 0 1, whose bytes are 1E 00 80 00 or the reverse.
    if (text.contains("\036\0\200\0") || text.contains("\0\200\0\036")) {
      return "";
    }
    String decoded = new String(bytes, StandardCharsets.UTF_8);
    if (decoded.contains("\036\0\200\0") || decoded.contains("\0\200\0\036")) {
      return "it was converted to UTF-8";
    }
    for (String lost : new String[] {"\357\277\275", "\342\202\254", "?"}) {
      if (text.contains("\036\0" + lost + "\0") || text.contains("\0" + lost + "\0\036")) {
        return "bytes above 127 were replaced";
      }
    }
    boolean sevenBit = decoded.equals(text);
    return sevenBit && text.contains("\036\0\0\0") && isWhole(text, opcodes)
        ? "the top bit of each byte was cleared"
        : "";
  }

  /** Whether only the code is wrong, which rules out a chunk that is merely cut short. */
  private static boolean isWhole(String text, OpcodeMap opcodes) {
    try {
      ChunkReader.readStrictly(text.getBytes(StandardCharsets.ISO_8859_1), opcodes);
      return true;
    } catch (ChunkException e) {
      return String.valueOf(e.getMessage()).startsWith("bad code");
    }
  }

  private static boolean loadsAs(String text, String repaired, OpcodeMap opcodes) {
    if (repaired.equals(text)) {
      return false;
    }
    try {
      ChunkReader.readStrictly(repaired.getBytes(StandardCharsets.ISO_8859_1), opcodes);
      return true;
    } catch (ChunkException e) {
      return false;
    }
  }
}
