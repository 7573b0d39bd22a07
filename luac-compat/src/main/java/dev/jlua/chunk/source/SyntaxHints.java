package dev.jlua.chunk.source;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Names the cause of a syntax error whose message does not. */
public final class SyntaxHints {
  /** How many bytes of a long line are shown on each side of the fault. */
  private static final int CONTEXT = 60;

  private static final String QUOTE = "this is a curly quote; strings need straight ones, \" or '";
  private static final String NO_BREAK = "this is a no-break space; replace it with a plain space";
  private static final String LATER = " came with Lua 5.2; use --dialect extended";
  private static final String GOTO = "goto and labels" + LATER;
  private static final String BITWISE =
      "Lua 5.1 has no bitwise operators; use arithmetic, or a library such as bit";

  private static final List<String> BLOCK_WORDS = List.of("do", "then", "else", "repeat");
  private static final List<String> END_WORDS = List.of("end", "else", "elseif", "until");

  private record Hint(int offset, String advice) {}

  /** Text that explains an error if it starts at the token, or {@code back} bytes before. */
  private record Sign(String text, int back, String advice) {}

  private static final List<Sign> SIGNS =
      List.of(
          new Sign("!=", 0, "'not equal' is written ~= in Lua, not !="),
          new Sign("<>", 1, "'not equal' is written ~= in Lua, not <>"),
          new Sign("!", 0, "negation is written 'not' in Lua"),
          new Sign("&&", 0, "&& is written 'and' in Lua"),
          new Sign("||", 0, "|| is written 'or' in Lua"),
          new Sign("//", 1, "Lua 5.1 has no //; use math.floor(a / b), or -- for a comment"),
          new Sign("/*", 1, "a comment is written -- or --[[ ]] in Lua"),
          new Sign("::", 1, GOTO),
          new Sign("<<", 1, BITWISE),
          new Sign(">>", 1, BITWISE),
          new Sign("&", 0, BITWISE),
          new Sign("|", 0, BITWISE),
          new Sign("<const>", 0, "<const> came with Lua 5.4; leave it out"),
          new Sign("<close>", 0, "<close> came with Lua 5.4; close the value yourself"),
          new Sign("+=", 0, "Lua has no +=; write x = x + y"),
          new Sign("-=", 0, "Lua has no -=; write x = x - y"),
          new Sign("*=", 0, "Lua has no *=; write x = x * y"),
          new Sign("/=", 0, "Lua has no /=; write x = x / y"),
          new Sign("..=", 0, "Lua has no ..=; write x = x .. y"),
          new Sign("\302\240", 0, NO_BREAK),
          new Sign("\342\200\257", 0, NO_BREAK),
          new Sign("\240", 0, NO_BREAK),
          new Sign("\342\200\213", 0, "this is an invisible zero-width space; delete it"),
          new Sign("\357\273\277", 0, "this is a byte-order mark inside the text; delete it"),
          new Sign("\342\200\223", 0, "this is a typographic dash; use - or --"),
          new Sign("\342\200\224", 0, "this is a typographic dash; use - or --"),
          new Sign("\342\210\222", 0, "this is a typographic minus sign; use -"),
          new Sign("\032", 0, "this is a DOS end-of-file mark (Ctrl-Z); delete it"));

  private SyntaxHints() {}

  /**
   * Returns {@link #explain(byte[], int)} for the place of {@code error}, in source of a dialect.
   */
  public static String explain(byte[] text, SyntaxException error, Dialect dialect) {
    String lines = explain(text, error.offset());
    return (dialect == Dialect.EXTENDED
                || String.valueOf(error.getMessage()).contains("no loop to break"))
            && lines.endsWith(LATER + "\n")
        ? ""
        : lines;
  }

  /**
   * Returns the lines to print after an error at {@code offset}: the source line, a caret and a
   * hint, with one char for each byte. Returns "" if there is nothing to add.
   */
  public static String explain(byte[] text, int offset) {
    Hint hint = find(text, Math.max(0, Math.min(offset, text.length)));
    return hint == null ? "" : excerpt(text, hint.offset) + "hint: " + hint.advice + "\n";
  }

  private static @Nullable Hint find(byte[] text, int offset) {
    if (SourceFile.startsWith(text, 0, "\377\376") || SourceFile.startsWith(text, 0, "\376\377")) {
      return new Hint(offset, "the file is UTF-16, but cut or damaged; save it as UTF-8");
    }
    if (looksLikeUtf16(text)) {
      return new Hint(offset, "the file is UTF-16 with no byte-order mark; save it as UTF-8");
    }
    if (isCurlyQuote(text, offset)) {
      return new Hint(offset, QUOTE);
    }
    for (Sign sign : SIGNS) {
      for (int start = offset - sign.back; start <= offset; start++) {
        if (SourceFile.startsWith(text, start, sign.text)) {
          return new Hint(start, sign.advice);
        }
      }
    }
    Hint afterWord = afterWord(text, offset);
    return afterWord != null || offset == text.length ? afterWord : atByte(text, offset);
  }

  private static @Nullable Hint atByte(byte[] text, int offset) {
    byte first = text[offset];
    if (first == '~' && !SourceFile.startsWith(text, offset, "~=")) {
      return new Hint(offset, BITWISE);
    }
    if (first == ';' && startsStatement(text, offset)) {
      return new Hint(offset, "empty statements" + LATER);
    }
    if (isHexFraction(text, offset)) {
      return new Hint(offset, "hexadecimal fractions" + LATER);
    }
    if (first < 0) {
      return new Hint(offset, "outside strings and comments, Lua 5.1 allows only ASCII");
    }
    if (first != '"' && first != '\'') {
      return null;
    }
    int curly = -1;
    for (int at = offset + 1; at < text.length && !isLineBreak(text[at]); at++) {
      if (text[at] == first) {
        return null;
      }
      // In UTF-8, the bytes of a code page's quotes also occur inside other characters.
      if (isCurlyQuote(text, at) && (text[at - 1] >= 0 || text[at] == (byte) 0xE2)) {
        curly = at;
      }
    }
    return curly < 0 ? null : new Hint(curly, QUOTE);
  }

  /** {@code goto} and {@code continue} are names in Lua 5.1, so the error comes a token later. */
  private static @Nullable Hint afterWord(byte[] text, int offset) {
    int end = endOfPrevious(text, offset);
    String word = wordBefore(text, end);
    int start = end - word.length();
    return switch (word) {
      case "goto" -> new Hint(start, GOTO);
      case "continue" ->
          new Hint(start, "Lua has no continue; put the rest of the loop's body in an if");
      case "break" ->
          offset < text.length && !END_WORDS.contains(wordAt(text, offset))
              ? new Hint(start, "statements after break" + LATER)
              : null;
      default -> null;
    };
  }

  private static boolean startsStatement(byte[] text, int offset) {
    int end = endOfPrevious(text, offset);
    return end == 0 || text[end - 1] == ';' || BLOCK_WORDS.contains(wordBefore(text, end));
  }

  /** Lua 5.1 ends such a numeral at its point, or at the sign of its exponent. */
  private static boolean isHexFraction(byte[] text, int offset) {
    boolean isAtPoint = text[offset] == '.';
    String word =
        (isAtPoint ? wordBefore(text, offset) : wordAt(text, offset)).toLowerCase(Locale.ROOT);
    return word.startsWith("0x")
        && (isAtPoint
            || word.endsWith("p")
            || SourceFile.startsWith(text, offset + word.length(), "."));
  }

  private static int endOfPrevious(byte[] text, int offset) {
    int end = offset;
    while (end > 0 && (text[end - 1] == ' ' || (text[end - 1] >= 9 && text[end - 1] <= 13))) {
      end--;
    }
    return end;
  }

  private static String wordBefore(byte[] text, int end) {
    int start = end;
    while (start > 0 && isInWord(text[start - 1])) {
      start--;
    }
    return new String(text, start, end - start, StandardCharsets.ISO_8859_1);
  }

  private static String wordAt(byte[] text, int start) {
    int end = start;
    while (end < text.length && isInWord(text[end])) {
      end++;
    }
    return new String(text, start, end - start, StandardCharsets.ISO_8859_1);
  }

  private static boolean isInWord(byte value) {
    return value == '_' || Character.isLetterOrDigit(value);
  }

  /** Whether most of the first characters are an ASCII byte and a zero byte. */
  private static boolean looksLikeUtf16(byte[] text) {
    int pairs = Math.min(text.length / 2, 32);
    int wide = 0;
    for (int pair = 0; pair < pairs; pair++) {
      if ((text[2 * pair] == 0) != (text[2 * pair + 1] == 0)) {
        wide++;
      }
    }
    return wide >= 2 && wide * 3 > pairs;
  }

  /** Knows the quotes in UTF-8 and in Windows code pages. */
  private static boolean isCurlyQuote(byte[] text, int at) {
    if (SourceFile.startsWith(text, at, "\342\200") && at + 2 < text.length) {
      return (text[at + 2] & 0xF8) == 0x98;
    }
    return at < text.length && (text[at] & 0xFF) >= 0x91 && (text[at] & 0xFF) <= 0x94;
  }

  /** Returns the line and a caret. Control bytes are left out, so that none reaches a terminal. */
  private static String excerpt(byte[] text, int offset) {
    int start = offset;
    while (start > 0 && !isLineBreak(text[start - 1]) && offset - start < CONTEXT) {
      start--;
    }
    StringBuilder line = new StringBuilder("    ");
    StringBuilder caret = new StringBuilder("    ");
    for (int at = start; at < text.length && !isLineBreak(text[at]); at++) {
      int value = text[at] & 0xFF;
      boolean continues = (value & 0xC0) == 0x80 && at > 0 && text[at - 1] < 0;
      if (at - offset > CONTEXT + (continues ? 3 : 0)) {
        break;
      }
      if (value == '\t' || (value >= ' ' && value != 0x7F)) {
        line.append((char) value);
        if (at < offset && !continues) {
          caret.append(value == '\t' ? '\t' : ' ');
        }
      }
    }
    return line + "\n" + caret + "^\n";
  }

  private static boolean isLineBreak(byte value) {
    return value == '\n' || value == '\r';
  }
}
