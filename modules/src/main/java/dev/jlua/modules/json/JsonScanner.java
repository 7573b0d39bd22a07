package dev.jlua.modules.json;

import dev.jlua.io.Utf8;
import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.interpreter.operation.TextBuffer;
import dev.jlua.vm.text.Ascii;
import dev.jlua.vm.text.NumberText;

/** Reads the tokens of JSON text. It calls no Lua code, so the text's array stays in place. */
final class JsonScanner {
  /** The names are those of the C module's messages. */
  enum Token {
    T_OBJ_BEGIN,
    T_OBJ_END,
    T_ARR_BEGIN,
    T_ARR_END,
    T_STRING,
    T_NUMBER,
    T_BOOLEAN,
    T_NULL,
    T_COLON,
    T_COMMA,
    T_END,
    T_ERROR
  }

  /** The letters that may follow a backslash, and the bytes that they stand for. */
  static final String ESCAPE_LETTERS = "\"\\/bfnrt";

  static final String ESCAPED_BYTES = "\"\\/\b\f\n\r\t";

  private static final int WORK_PER_ROUND = 4096;
  private static final int MAX_EXACT_DIGITS = 15;

  /** The latest string, number or boolean. A string is not yet reachable. */
  long value;

  private final Vm vm;
  private final byte[] bytes;
  private final int origin;
  private final int limit;
  private final boolean takesOddNumbers;
  private int at;
  private int tokenStart;
  private int chargedUpTo;
  private String problem = "";

  JsonScanner(Vm vm, long text, boolean takesOddNumbers) {
    this.vm = vm;
    this.bytes = Strings.bytes(vm.heap, text);
    this.origin = Strings.offset(vm.heap, text);
    this.limit = origin + Strings.length(vm.heap, text);
    this.takesOddNumbers = takesOddNumbers;
    this.at = origin;
    this.chargedUpTo = origin;
  }

  /** Returns the place of the latest token or fault, counted from 1. */
  int place() {
    return tokenStart - origin + 1;
  }

  JsonFault unexpected(String wanted, Token found) {
    return new JsonFault(
        "Expected "
            + wanted
            + " but found "
            + (found == Token.T_ERROR ? problem : found.name())
            + " at character "
            + place());
  }

  /** Counts the text that has been read as steps. */
  void charge() {
    vm.charge((at - chargedUpTo) / Long.BYTES);
    chargedUpTo = at;
  }

  /** As in C, a zero byte is the end. */
  private int peek(int index) {
    return index < limit ? bytes[index] : 0;
  }

  Token next() {
    int start = at;
    int first = peek(start);
    while (first <= ' ' && (first == ' ' || first == '\n' || first == '\t' || first == '\r')) {
      first = peek(++start);
    }
    tokenStart = start;
    at = start + 1;
    return switch (first) {
      case '"' -> string();
      case ':' -> Token.T_COLON;
      case ',' -> {
        if (at - chargedUpTo > WORK_PER_ROUND) {
          charge();
        }
        yield Token.T_COMMA;
      }
      case '{' -> Token.T_OBJ_BEGIN;
      case '}' -> Token.T_OBJ_END;
      case '[' -> Token.T_ARR_BEGIN;
      case ']' -> Token.T_ARR_END;
      case 0 -> Token.T_END;
      default -> first == '-' || Ascii.isDigit(first) ? number() : word();
    };
  }

  private Token fault(String what, int place) {
    problem = what;
    tokenStart = place;
    return Token.T_ERROR;
  }

  private Token word() {
    if (spells("true") || spells("false")) {
      value = Values.bool(bytes[tokenStart] == 't');
      return Token.T_BOOLEAN;
    }
    if (spells("null")) {
      return Token.T_NULL;
    }
    return takesOddNumbers && isOddNumber() ? number() : fault("invalid token", tokenStart);
  }

  private boolean spells(String word) {
    for (int index = 0; index < word.length(); index++) {
      if (peek(tokenStart + index) != word.charAt(index)) {
        return false;
      }
    }
    at = tokenStart + word.length();
    return true;
  }

  /** Whether the token starts as a number that C reads, but that JSON does not have. */
  private boolean isOddNumber() {
    int first = peek(tokenStart) == '-' ? tokenStart + 1 : tokenStart;
    if (peek(first) == '0') {
      return (peek(first + 1) | 0x20) == 'x' || Ascii.isDigit(peek(first + 1));
    }
    return peek(tokenStart) == '+'
        || (Ascii.isLetter(peek(first)) && NumberText.endOfNumber(bytes, first, limit) > first);
  }

  private Token number() {
    return readShortNumber() ? Token.T_NUMBER : anyNumber();
  }

  /**
   * Most numbers have few digits and no exponent. One division of two exact values gives those in
   * one pass.
   */
  private boolean readShortNumber() {
    int start = bytes[tokenStart] == '-' ? tokenStart + 1 : tokenStart;
    int end = start;
    long digits = 0;
    long scale = 1;
    while (Ascii.isDigit(peek(end))) {
      digits = 10 * digits + bytes[end++] - '0';
    }
    boolean isPlain = end == start + 1 || (end > start && bytes[start] != '0');
    if (peek(end) == '.') {
      for (end++; Ascii.isDigit(peek(end)); scale *= 10) {
        digits = 10 * digits + bytes[end++] - '0';
      }
    }
    if (!isPlain || end - start > MAX_EXACT_DIGITS || Ascii.isLetter(peek(end))) {
      return false;
    }
    double magnitude = (double) digits / (double) scale;
    value = Values.number(start > tokenStart ? -magnitude : magnitude);
    at = end;
    return true;
  }

  private Token anyNumber() {
    at =
        takesOddNumbers || !isOddNumber()
            ? NumberText.endOfNumber(bytes, tokenStart, limit)
            : tokenStart;
    if (at == tokenStart) {
      return fault("invalid number", tokenStart);
    }
    value = Values.number(NumberText.parse(bytes, tokenStart, at - tokenStart));
    return Token.T_NUMBER;
  }

  private int endOfPlainText(int from) {
    int end = from;
    while (end < limit && bytes[end] != '"' && bytes[end] != '\\' && bytes[end] != 0) {
      end++;
    }
    return end;
  }

  private Token string() {
    int end = endOfPlainText(at);
    if (peek(end) != '"') {
      return escapedString();
    }
    value = Strings.create(vm.heap, bytes, at, end - at);
    at = end + 1;
    return Token.T_STRING;
  }

  private Token escapedString() {
    TextBuffer buffer = vm.buffer;
    int start = buffer.size();
    while (true) {
      int end = endOfPlainText(at);
      buffer.append(bytes, at, end - at);
      at = end + 1;
      if (peek(end) == '"') {
        value = buffer.finish(start);
        return Token.T_STRING;
      }
      if (peek(end) == 0) {
        return fault("unexpected end of string", end);
      }
      int letter = peek(at++);
      int named = ESCAPE_LETTERS.indexOf(letter);
      if (named >= 0) {
        buffer.append(ESCAPED_BYTES.charAt(named));
      } else if (letter != 'u' || !appendUnicode()) {
        return fault(letter == 'u' ? "invalid unicode escape code" : "invalid escape code", end);
      }
    }
  }

  private boolean appendUnicode() {
    int point = hexadecimal(at);
    at += 4;
    if (point >= 0 && Character.isSurrogate((char) point)) {
      int low = peek(at) == '\\' && peek(at + 1) == 'u' ? hexadecimal(at + 2) : -1;
      point =
          low >= 0 && Character.isSurrogatePair((char) point, (char) low)
              ? Character.toCodePoint((char) point, (char) low)
              : -1;
      at += 6;
    }
    if (point >= 0) {
      byte[] encoded = Utf8.encode(point);
      vm.buffer.append(encoded, 0, encoded.length);
    }
    return point >= 0;
  }

  /** Returns the value of four digits, or -1. */
  private int hexadecimal(int from) {
    int number = 0;
    for (int index = from; index < from + 4; index++) {
      int digit = Ascii.digitValue(peek(index));
      if (digit >= 16) {
        return -1;
      }
      number = number << 4 | digit;
    }
    return number;
  }
}
