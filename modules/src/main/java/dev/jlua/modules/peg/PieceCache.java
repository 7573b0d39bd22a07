package dev.jlua.modules.peg;

import java.lang.invoke.MethodHandles;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Turns hot programs into JVM code. That depends on nothing but the instructions, so all states
 * share it, and a pattern that each new state makes again warms up once.
 */
final class PieceCache {
  /** With the calls that it inlines, a larger piece would pass HotSpot's 8,000 bytes. */
  private static final int PIECE_INSTRUCTIONS = 100;

  /** A longer program stays with the interpreter. */
  static final int MAX_PROGRAM_WORDS = 1 << 15;

  /** How much code the cache may keep. That is about 3 MB of classes. */
  private static final int MAX_WORDS = 1 << 18;

  private static final Map<IntBuffer, PegPiece[]> BY_LAST_USE =
      new LinkedHashMap<>(16, 0.75f, true);

  private PieceCache() {}

  /** Returns the piece for each place of a program; or null, if the JVM refuses the classes. */
  static synchronized PegPiece @Nullable [] piecesOf(int[] code) {
    PegPiece[] pieces = BY_LAST_USE.get(IntBuffer.wrap(code));
    if (pieces != null) {
      return pieces;
    }
    try {
      pieces = compile(code);
    } catch (ReflectiveOperationException
        | OutOfMemoryError
        | SecurityException
        | UnsupportedOperationException refused) {
      return null;
    }
    BY_LAST_USE.put(IntBuffer.wrap(code), pieces);
    int words = 0;
    for (IntBuffer kept : BY_LAST_USE.keySet()) {
      words += kept.capacity() + PIECE_INSTRUCTIONS;
    }
    for (Iterator<IntBuffer> oldest = BY_LAST_USE.keySet().iterator();
        words > MAX_WORDS;
        oldest.remove()) {
      words -= oldest.next().capacity() + PIECE_INSTRUCTIONS;
    }
    return pieces;
  }

  private static PegPiece[] compile(int[] code) throws ReflectiveOperationException {
    int[] pieceStarts = new int[code.length];
    for (int pc = 0, count = 0, start = 0; pc < code.length; pc += PegProgram.widthOf(code[pc])) {
      start = count++ % PIECE_INSTRUCTIONS == 0 ? pc : start;
      Arrays.fill(pieceStarts, pc, pc + PegProgram.widthOf(code[pc]), start);
    }
    BitSet entries = entriesOf(code, pieceStarts);
    PegPiece[] pieces = new PegPiece[code.length];
    for (int end = code.length; end > 0; end = pieceStarts[end - 1]) {
      byte[] file = PieceWriter.write(code, pieceStarts[end - 1], end, entries);
      Class<?> type = MethodHandles.lookup().defineHiddenClass(file, true).lookupClass();
      Arrays.fill(
          pieces,
          pieceStarts[end - 1],
          end,
          (PegPiece) type.getDeclaredConstructor().newInstance());
    }
    return pieces;
  }

  /** Returns the places that control reaches other than by a jump within a piece. */
  private static BitSet entriesOf(int[] code, int[] pieceStarts) {
    BitSet entries = new BitSet();
    entries.set(code.length - 1);
    for (int pc = 0; pc < code.length; pc += PegProgram.widthOf(code[pc])) {
      int next = pc + PegProgram.widthOf(code[pc]);
      entries.set(pieceStarts[pc]);
      switch (code[pc]) {
        case PegProgram.DISPATCH -> Arrays.stream(code, pc + 1, next).forEach(entries::set);
        case PegProgram.CHOICE -> entries.set(code[next - 1]);
        case PegProgram.TAKE,
            PegProgram.TEST,
            PegProgram.JUMP,
            PegProgram.COMMIT,
            PegProgram.RESTORE,
            PegProgram.CALL -> {
          if (pieceStarts[code[next - 1]] != pieceStarts[pc]) {
            entries.set(code[next - 1]);
          }
        }
        default -> {}
      }
      if (code[pc] == PegProgram.CALL || code[pc] == PegProgram.MATCH_TIME) {
        entries.set(next);
      }
    }
    return entries;
  }
}
