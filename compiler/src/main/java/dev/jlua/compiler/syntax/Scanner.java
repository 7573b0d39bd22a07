package dev.jlua.compiler.syntax;

import dev.jlua.chunk.Constant;
import dev.jlua.chunk.NumberType;
import dev.jlua.chunk.format.NumberConversion;
import dev.jlua.chunk.source.Dialect;
import dev.jlua.chunk.source.SourceCompiler;
import dev.jlua.compiler.codegen.CompileError;
import dev.jlua.compiler.codegen.MemoryBudget;
import dev.jlua.compiler.codegen.Symbol;
import dev.jlua.compiler.codegen.SymbolTable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Splits source bytes into the tokens of {@code LuaLexer.g4}, and decodes strings and numerals.
 *
 * <p>Keywords and punctuation come from the grammar. The rest is written here, because ANTLR's own
 * lexer needs ANTLR's runtime and builds its automaton while it runs, which delays start-up. The
 * build fails if this class and the grammar disagree.
 */
final class Scanner {
  private static final int END = -1;

  // The loops that see every byte look its kind up and call nothing, since a new JVM interprets
  // them for thousands of lines, and there a call costs more than the rest of the loop. The kinds
  // from DIGIT on are those that go on with a name.
  private static final byte BLANK = 1;
  private static final byte LINE_BREAK = 2;
  private static final byte DIGIT = 3;
  private static final byte LETTER = 4;
  private static final byte[] KINDS = kinds();

  private static final int[][] RESERVED_WORDS = reservedWords();

  final boolean isExtended;

  private final byte[] source;
  private final SymbolTable symbols;
  private final ErrorWording wording;
  private final MemoryBudget budget;
  private final NumberType numberType;
  private final Runnable checkpoint;
  private int position;
  private int tokenStart;
  private int line = 1;

  /** The end of the source or the place of the next checkpoint, so one comparison finds both. */
  private int limit;

  /** The decoded contents of the string that is being read, where they differ from the source. */
  private byte[] buffer = new byte[0];

  private int buffered;

  Scanner(
      byte[] source,
      SymbolTable symbols,
      ErrorWording wording,
      MemoryBudget budget,
      NumberType numberType,
      Dialect dialect,
      Runnable checkpoint) {
    this.isExtended = dialect == Dialect.EXTENDED;
    this.source = source;
    this.symbols = symbols;
    this.wording = wording;
    this.budget = budget;
    this.numberType = numberType;
    this.checkpoint = checkpoint;
    setLimitAfter(0);
  }

  private static byte[] kinds() {
    byte[] kinds = new byte[256];
    Arrays.fill(kinds, '0', '9' + 1, DIGIT);
    Arrays.fill(kinds, 'A', 'Z' + 1, LETTER);
    Arrays.fill(kinds, 'a', 'z' + 1, LETTER);
    kinds['_'] = LETTER;
    kinds[' '] = kinds['\t'] = kinds['\f'] = kinds[0x0B] = BLANK;
    kinds['\n'] = kinds['\r'] = LINE_BREAK;
    return kinds;
  }

  /** By its first letter, counted from a: the token types of the reserved words. */
  private static int[][] reservedWords() {
    int[][] types = new int['z' - 'a' + 1][0];
    for (int type = 0; type < TokenType.SPELLINGS.length; type++) {
      String text = TokenType.SPELLINGS[type];
      if (!text.isEmpty() && isLetter(text.charAt(0))) {
        int letter = text.charAt(0) - 'a';
        types[letter] = Arrays.copyOf(types[letter], types[letter].length + 1);
        types[letter][types[letter].length - 1] = type;
      }
    }
    return types;
  }

  private static int typeOfWord(byte[] word) {
    if (word[0] >= 'a') {
      for (int type : RESERVED_WORDS[word[0] - 'a']) {
        String text = TokenType.SPELLINGS[type];
        int same = 0;
        while (text.length() == word.length
            && same < word.length
            && text.charAt(same) == word[same]) {
          same++;
        }
        if (same == word.length) {
          return type;
        }
      }
    }
    return TokenType.NAME;
  }

  /** Returns how many bytes have been read. */
  int position() {
    return position;
  }

  /** Returns the line on which the newest token ends. */
  int line() {
    return line;
  }

  LuaToken next() {
    int first = skipBlanks();
    tokenStart = position;
    if (first == END) {
      return token(TokenType.EOF, null);
    }
    if (KINDS[first] == LETTER) {
      return name();
    }
    if (KINDS[first] == DIGIT || (first == '.' && isDigit(at(position + 1)))) {
      return numeral();
    }
    if (first == '"' || first == '\'') {
      return quotedString(first);
    }
    if (first == '[' && (at(position + 1) == '[' || at(position + 1) == '=')) {
      return longString();
    }
    return token(punctuation(first), null);
  }

  private int punctuation(int first) {
    Punctuation candidate = Punctuation.longestStartingWith(first);
    while (candidate != null
        && candidate.text.length > 1
        && (!continuesAs(candidate.text)
            || (candidate.type == TokenType.LABEL_MARK && !isExtended))) {
      candidate = candidate.shorter;
    }
    position += candidate == null ? 1 : candidate.text.length;
    return candidate == null ? TokenType.OTHER : candidate.type;
  }

  private boolean continuesAs(byte[] text) {
    for (int i = 1; i < text.length; i++) {
      int next = at(position + i);
      // A zero byte passes for a further dot, for the reason given at skipEitherOrZero.
      if (next != (text[i] & 0xFF) && (next != 0 || text[i] != '.')) {
        return false;
      }
    }
    return true;
  }

  /** Skips white space and comments, and returns the byte after them. */
  private int skipBlanks() {
    while (position < limit || passLimit(position)) {
      int next = source[position] & 0xFF;
      if (KINDS[next] == BLANK) {
        position++;
      } else if (KINDS[next] == LINE_BREAK) {
        skipLineBreak();
      } else if (next == '-' && at(position + 1) == '-') {
        skipComment();
      } else {
        return next;
      }
    }
    return END;
  }

  private void skipComment() {
    tokenStart = position;
    position += 2;
    int level = at(position) == '[' ? bracketLevel('[') : -1;
    if (level >= 0) {
      position += level + 2;
      skipLongText(level, "unfinished long comment");
      return;
    }
    int end = position;
    while ((end < limit || passLimit(end)) && KINDS[source[end] & 0xFF] != LINE_BREAK) {
      end++;
    }
    position = end;
  }

  /** A line ends with LF, CR, or one of each in either order. */
  private void skipLineBreak() {
    position = afterLineBreak(position);
    line++;
  }

  private int afterLineBreak(int index) {
    int second = at(index + 1);
    return isLineBreak(second) && second != source[index] ? index + 2 : index + 1;
  }

  private LuaToken name() {
    skipLettersAndDigits();
    Symbol name = symbols.intern(source, tokenStart, position);
    if (name.wordType == 0) {
      name.wordType = typeOfWord(name.bytes());
    }
    return token(name.wordType, name);
  }

  private void skipLettersAndDigits() {
    int end = position;
    while ((end < limit || passLimit(end)) && KINDS[source[end] & 0xFF] >= DIGIT) {
      end++;
    }
    position = end;
  }

  private void skipDecimalStart() {
    while (isDigit(at(position)) || at(position) == '.') {
      position++;
    }
    if (skipEitherOrZero('e', 'E')) {
      skipEitherOrZero('+', '-');
    }
  }

  private void skipHexStart() {
    position += 2;
    boolean hasPoint = false;
    while (isHexDigit(at(position))
        || (!hasPoint && at(position) == '.' && at(position + 1) != '.')) {
      hasPoint |= source[position++] == '.';
    }
    if ((skip('p') || skip('P')) && !skip('+')) {
      skip('-');
    }
  }

  private LuaToken numeral() {
    if (isExtended && at(position) == '0' && (at(position + 1) | 0x20) == 'x') {
      skipHexStart();
    } else {
      skipDecimalStart();
    }
    skipLettersAndDigits();
    int end = tokenStart;
    while (end < position && source[end] != 0) {
      end++;
    }
    double value = NumeralParser.parse(source, tokenStart, end);
    if (Double.isNaN(value)) {
      throw error("malformed number", ErrorWording.text(source, tokenStart, end));
    }
    if (numberType == NumberType.DOUBLE) {
      return token(TokenType.NUMBER, Constant.ofNumber(value));
    }
    String text = ErrorWording.text(source, tokenStart, end);
    Constant converted = NumeralParser.convert(text, value, numberType);
    if (converted == null) {
      throw wording.at(line, tokenStart, NumberConversion.refusal(text, numberType));
    }
    return token(TokenType.NUMBER, converted);
  }

  private LuaToken quotedString(int quote) {
    int from = position + 1;
    int end = from;
    while ((end < limit || passLimit(end))
        && source[end] != quote
        && source[end] != '\\'
        && KINDS[source[end] & 0xFF] != LINE_BREAK) {
      end++;
    }
    if (at(end) == quote) {
      position = end + 1;
      return token(TokenType.STRING, symbols.intern(source, from, end));
    }
    rereadFrom(from);
    position = from;
    while (!skip(quote)) {
      int next = at(position);
      if (next == END || isLineBreak(next)) {
        throw error("unfinished string", next == END ? "<eof>" : stringSoFar());
      }
      position++;
      if (next != '\\') {
        append(next);
      } else if (at(position) != END && !(isExtended && readLaterEscape())) {
        append(escape());
      }
    }
    return token(TokenType.STRING, symbols.intern(buffer, 0, buffered));
  }

  private boolean readLaterEscape() {
    if (skip('z')) {
      while (isLineBreak(at(position)) || (at(position) != END && KINDS[at(position)] == BLANK)) {
        if (isLineBreak(at(position))) {
          skipLineBreak();
        } else {
          position++;
        }
      }
      return true;
    }
    if (at(position) != 'x' && at(position) != 'u') {
      return false;
    }
    for (byte value : LaterEscapes.read(this)) {
      append(value);
    }
    return true;
  }

  /** Reads one byte; -1 at the end of the source. */
  int take() {
    return at(position) == END ? END : source[position++] & 0xFF;
  }

  CompileError errorInString(String message, String escape) {
    return error(message, stringSoFar() + escape);
  }

  private int escape() {
    int first = at(position);
    if (isLineBreak(first)) {
      skipLineBreak();
      return '\n';
    }
    if (!isDigit(first)) {
      position++;
      int named = "abtnvfr".indexOf(first);
      return named < 0 ? first : 7 + named;
    }
    int value = 0;
    for (int digits = 0; digits < 3 && isDigit(at(position)); digits++) {
      value = value * 10 + source[position++] - '0';
    }
    if (value > 0xFF) {
      throw error("escape sequence too large", stringSoFar());
    }
    return value;
  }

  private String stringSoFar() {
    return (char) source[tokenStart] + ErrorWording.text(buffer, 0, buffered);
  }

  private LuaToken longString() {
    int level = bracketLevel('[');
    if (level < 0) {
      throw error("invalid long string delimiter", "[" + "=".repeat(equalsSignsAfter(position)));
    }
    position += level + 2;
    if (isLineBreak(at(position))) {
      skipLineBreak();
    }
    int from = position;
    skipLongText(level, "unfinished long string");
    return token(TokenType.STRING, withPlainLineBreaks(from, position - level - 2));
  }

  /** Moves past the closing bracket of this level. */
  private void skipLongText(int level, String ifUnfinished) {
    while (position < limit || passLimit(position)) {
      int next = source[position];
      if (next == ']' && bracketLevel(']') == level) {
        position += level + 2;
        return;
      }
      if (next == '[' && level == 0 && at(position + 1) == '[') {
        throw error("nesting of [[...]] is deprecated", "[");
      }
      if (KINDS[next & 0xFF] == LINE_BREAK) {
        skipLineBreak();
      } else {
        position++;
      }
    }
    throw error(ifUnfinished, "<eof>");
  }

  private Symbol withPlainLineBreaks(int from, int to) {
    int index = from;
    while (index < to && source[index] != '\r') {
      index++;
    }
    if (index == to) {
      return symbols.intern(source, from, to);
    }
    rereadFrom(from);
    for (index = from; index < to; ) {
      boolean breaks = isLineBreak(at(index));
      append(breaks ? '\n' : source[index]);
      index = breaks ? afterLineBreak(index) : index + 1;
    }
    return symbols.intern(buffer, 0, buffered);
  }

  /** Returns how many {@code =} lie between the bracket here and a second one, or -1. */
  private int bracketLevel(char bracket) {
    int level = equalsSignsAfter(position);
    return at(position + level + 1) == bracket ? level : -1;
  }

  private int equalsSignsAfter(int index) {
    int count = 0;
    while (at(index + 1 + count) == '=') {
      count++;
    }
    return count;
  }

  private void append(int value) {
    if (buffered == buffer.length) {
      // A string is never longer than its source.
      int capacity = (int) Math.min(source.length, 2L * buffered + 64);
      budget.charge(capacity);
      buffer = Arrays.copyOf(buffer, capacity);
      budget.refund(buffered);
    }
    buffer[buffered++] = (byte) value;
  }

  private boolean skip(int wanted) {
    if (at(position) != wanted) {
      return false;
    }
    position++;
    return true;
  }

  /** luac looks these bytes up in a C string, whose terminator lets a zero byte match as well. */
  private boolean skipEitherOrZero(char one, char other) {
    return skip(one) || skip(other) || skip(0);
  }

  private int at(int index) {
    return index < limit || passLimit(index) ? source[index] & 0xFF : END;
  }

  /** Returns false at the end of the source, and otherwise runs the checkpoint. */
  private boolean passLimit(int index) {
    if (index >= source.length) {
      return false;
    }
    checkpoint.run();
    setLimitAfter(index);
    return true;
  }

  private void setLimitAfter(int index) {
    limit = index + Math.min(SourceCompiler.CHECKPOINT_BYTES, source.length - index);
  }

  /** Goes back to read a string again, which needs checkpoints as the first reading did. */
  private void rereadFrom(int index) {
    buffered = 0;
    if (limit - index > SourceCompiler.CHECKPOINT_BYTES) {
      setLimitAfter(index);
    }
  }

  private LuaToken token(int type, @Nullable Object value) {
    return new LuaToken(type, tokenStart, position, line, value);
  }

  private CompileError error(String message, String near) {
    return wording.near(line, tokenStart, message, near);
  }

  static boolean isDigit(int value) {
    return value >= '0' && value <= '9';
  }

  static boolean isHexDigit(int value) {
    return isDigit(value) || ((value | 0x20) >= 'a' && (value | 0x20) <= 'f');
  }

  static boolean isLetter(int value) {
    return KINDS[value & 0xFF] == LETTER;
  }

  private static boolean isLineBreak(int value) {
    return value == '\n' || value == '\r';
  }
}
