package dev.jlua.vm.text;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A Lua pattern, compiled to a straight list of items for {@link Matcher}.
 *
 * <p>Patterns have no alternatives and no repeated groups, so which capture an item opens or closes
 * is known here. A fault becomes a {@link #FAULT} item, because the reference complains only when
 * matching gets that far. An instance is compiled over again for another pattern and keeps its
 * arrays, so patterns built at run time make no garbage.
 *
 * <pre>
 * word 0   the kind of item
 * word 1   a set's offset in {@link #sets}, a literal's offset, a capture, or an opening byte
 * word 2   a repeat's least count, a literal's length, or a closing byte
 * word 3   for a repeat: the set that the byte after it, if any, must be in, or ANYTHING
 * </pre>
 */
final class Pattern {
  static final int ITEM_WORDS = 4;
  static final int MAX_CAPTURES = 32;

  /** Bounds the memory of a compiled pattern. A run of plain characters is one item. */
  static final int MAX_ITEMS = 200_000;

  /** In place of a set: any byte will do, and so will the end of the subject. */
  static final int ANYTHING = -1;

  static final int DONE = 0;
  static final int LITERAL = 1;

  /** The kinds from here to {@link #SHORTEST} take bytes of a set. */
  static final int ONE = 2;

  static final int OPTIONAL = 3;
  static final int LONGEST = 4;

  /** A {@link #LONGEST} that nothing after it could gain from shortening. */
  static final int POSSESSIVE = 5;

  static final int SHORTEST = 6;
  static final int OPEN = 7;
  static final int CLOSE = 8;
  static final int POSITION = 9;
  static final int AT_END = 10;
  static final int BALANCED = 11;
  static final int FRONTIER = 12;
  static final int SAME_AS = 13;
  static final int FAULT = 14;

  /** The set of all bytes is always the first. */
  static final int EVERY_BYTE = 0;

  private static final int SET_WORDS = 4;

  /** How many items that may match nothing are looked through, to see what must come next. */
  private static final int MAX_LOOK_AHEAD = 4;

  int[] items = new int[4 * ITEM_WORDS];

  /** Sets of bytes, as 256 bits each. */
  long[] sets = new long[3 * SET_WORDS];

  byte[] literals = new byte[0];
  int itemsEnd;
  int captureCount;

  /** A bit for each capture that is never closed. */
  int unfinished;

  /** The set that the first byte of a match must be in, or {@link #ANYTHING}. */
  int firstSet;

  /** The one byte that a match must start with, or -1. */
  int firstByte;

  /** Whether a match is just one byte, or the longest run of bytes, of {@link #firstSet}. */
  boolean isOneSet;

  String fault = "";

  /** See {@link Matcher#name}. */
  long name;

  long era;
  int note;

  /** Whether {@code %g} is a class, as in later Luas. */
  private final boolean hasGraphicClass;

  private byte[] source = literals;
  int sourceLength = -1;
  private int limit;
  private int at;
  private int setsEnd;
  private int literalsEnd;

  Pattern(boolean hasGraphicClass) {
    this.hasGraphicClass = hasGraphicClass;
  }

  boolean isCompiledFrom(byte[] bytes, int offset, int length) {
    return length == sourceLength && Bytes.equal(source, 0, bytes, offset, length);
  }

  /** Returns about what the JVM holds for this, and for the choices of a match with it. */
  long footprint() {
    return 160 + 10L * items.length + 8L * sets.length + 2L * source.length;
  }

  void compile(byte[] bytes, int offset, int length) {
    sourceLength = -1;
    if (source.length < length) {
      literals = new byte[length];
      source = new byte[length];
    }
    System.arraycopy(bytes, offset, source, 0, length);
    limit = Bytes.indexOf(source, 0, length, (byte) 0);
    at = 0;
    itemsEnd = 0;
    literalsEnd = 0;
    captureCount = 0;
    unfinished = 0;
    Arrays.fill(sets, EVERY_BYTE, SET_WORDS, -1L);
    setsEnd = SET_WORDS;
    while (at < limit) {
      if (itemsEnd < MAX_ITEMS * ITEM_WORDS) {
        readItem();
      } else {
        addFault("pattern too complex");
      }
    }
    add(DONE, 0, 0);
    lookAhead();
    sourceLength = length;
  }

  static boolean contains(long[] sets, int set, byte member) {
    return ((sets[set + ((member & 0xff) >>> 6)] >>> member) & 1) != 0;
  }

  private void readItem() {
    int first = peek(0);
    int second = peek(1);
    if (first == '(') {
      readOpening(second == ')');
    } else if (first == ')') {
      readClosing();
    } else if (first == '$' && second == 0) {
      at++;
      add(AT_END, 0, 0);
    } else if (first == '%' && second == 'b') {
      readBalanced();
    } else if (first == '%' && second == 'f') {
      readFrontier();
    } else if (first == '%' && Ascii.isDigit(second)) {
      readBackReference(second - '1');
    } else if (first == '%' && second == 0) {
      addFault("malformed pattern (ends with '%')");
    } else {
      readSingle(first, second);
    }
  }

  private void readOpening(boolean position) {
    if (captureCount == MAX_CAPTURES) {
      addFault("too many captures");
      return;
    }
    at += position ? 2 : 1;
    unfinished |= position ? 0 : 1 << captureCount;
    add(position ? POSITION : OPEN, captureCount++, 0);
  }

  private void readClosing() {
    if (unfinished == 0) {
      addFault("invalid pattern capture");
      return;
    }
    int capture = 31 - Integer.numberOfLeadingZeros(unfinished);
    unfinished &= ~(1 << capture);
    at++;
    add(CLOSE, capture, 0);
  }

  private void readBalanced() {
    if (peek(3) == 0) {
      addFault("unbalanced pattern");
      return;
    }
    add(BALANCED, source[at + 2], source[at + 3]);
    at += 4;
  }

  private void readFrontier() {
    at += 2;
    if (peek(0) != '[') {
      addFault("missing '[' after '%f' in pattern");
      return;
    }
    int set = newSet();
    if (readBrackets(set)) {
      add(FRONTIER, set, 0);
    }
  }

  private void readBackReference(int capture) {
    if (capture < 0 || capture >= captureCount || (unfinished & (1 << capture)) != 0) {
      addFault("invalid capture index");
      return;
    }
    at += 2;
    add(SAME_AS, capture, 0);
  }

  /** Reads something that matches one byte, and the repeat mark after it, if any. */
  private void readSingle(int first, int second) {
    int set;
    if (first == '.') {
      at++;
      set = EVERY_BYTE;
    } else if (first == '[') {
      set = newSet();
      if (!readBrackets(set)) {
        return;
      }
    } else {
      at += first == '%' ? 2 : 1;
      int literal = first == '%' ? second : first;
      boolean isClass = first == '%' && classRanges(second) != null;
      int next = peek(0);
      if (!isClass && next != '*' && next != '+' && next != '-' && next != '?') {
        addLiteral(literal);
        return;
      }
      set = newSet();
      if (isClass) {
        includeEscape(set, second);
      } else {
        include(set, literal, literal);
      }
    }
    int mark = peek(0);
    int kind =
        switch (mark) {
          case '*', '+' -> LONGEST;
          case '-' -> SHORTEST;
          case '?' -> OPTIONAL;
          default -> ONE;
        };
    at += kind == ONE ? 0 : 1;
    add(kind, set, kind == ONE || mark == '+' ? 1 : 0);
  }

  private boolean readBrackets(int set) {
    boolean negated = peek(1) == '^';
    int start = at + (negated ? 2 : 1);
    int close = start;
    do {
      if (close >= limit) {
        addFault("malformed pattern (missing ']')");
        return false;
      }
      close += source[close] == '%' ? 2 : 1;
    } while (close >= limit || source[close] != ']');
    for (at = start; at < close; at++) {
      if (peek(0) == '%') {
        includeEscape(set, peek(1));
        at++;
      } else if (peek(1) == '-' && at + 2 < close) {
        include(set, peek(0), peek(2));
        at += 2;
      } else {
        include(set, peek(0), peek(0));
      }
    }
    for (int word = set; negated && word < set + SET_WORDS; word++) {
      sets[word] = ~sets[word];
    }
    at = close + 1;
    return true;
  }

  /** The members of a class such as {@code %a}, as the first and last of each range, in order. */
  private @Nullable String classRanges(int letter) {
    return switch (Ascii.toLower(letter)) {
      case 'a' -> "AZaz";
      case 'c' -> "\0\37\177\177";
      case 'd' -> "09";
      case 'g' -> hasGraphicClass ? "!~" : null;
      case 'l' -> "az";
      case 'p' -> "!/:@[`{~";
      case 's' -> "\t\r  ";
      case 'u' -> "AZ";
      case 'w' -> "09AZaz";
      case 'x' -> "09AFaf";
      case 'z' -> "\0\0";
      default -> null;
    };
  }

  private void includeEscape(int set, int letter) {
    String ranges = classRanges(letter);
    if (ranges == null) {
      include(set, letter, letter);
    } else if (letter >= 'a') {
      for (int i = 0; i < ranges.length(); i += 2) {
        include(set, ranges.charAt(i), ranges.charAt(i + 1));
      }
    } else {
      int gap = 0;
      for (int i = 0; i < ranges.length(); i += 2) {
        include(set, gap, ranges.charAt(i) - 1);
        gap = ranges.charAt(i + 1) + 1;
      }
      include(set, gap, 255);
    }
  }

  private void include(int set, int first, int last) {
    for (int low = first; low <= last; low = (low | 63) + 1) {
      int high = Math.min(last, low | 63);
      sets[set + (low >>> 6)] |= (-1L << low) & (-1L >>> (63 - (high & 63)));
    }
  }

  /** Tells each repeat what must come after it, so that it need not try hopeless lengths. */
  private void lookAhead() {
    for (int item = 0; item < itemsEnd; item += ITEM_WORDS) {
      int kind = items[item];
      if (kind == LONGEST || kind == SHORTEST) {
        int next = skipCaptures(item + ITEM_WORDS);
        int following = nextBytes(next, true);
        items[item + 3] = following;
        boolean last = items[next] == DONE || items[next] == AT_END;
        if (kind == LONGEST && (last || disjoint(items[item + 1], following))) {
          items[item] = POSSESSIVE;
        }
      }
    }
    int first = skipCaptures(0);
    firstByte = items[first] == LITERAL ? literals[items[first + 1]] & 0xff : -1;
    firstSet = nextBytes(first, false);
    isOneSet =
        itemsEnd == 2 * ITEM_WORDS && (items[0] == ONE || items[0] == POSSESSIVE) && items[2] == 1;
  }

  private int skipCaptures(int start) {
    int item = start;
    while (items[item] == OPEN || items[item] == CLOSE || items[item] == POSITION) {
      item += ITEM_WORDS;
    }
    return item;
  }

  /**
   * The set in which the items from {@code start} on must find the next byte, or {@link #ANYTHING}.
   *
   * @param exceptAtEnd whether the set need not hold at the end of the subject
   */
  private int nextBytes(int start, boolean exceptAtEnd) {
    int union = newSet();
    int item = start;
    for (int seen = 0; seen < MAX_LOOK_AHEAD; seen++, item = skipCaptures(item + ITEM_WORDS)) {
      int kind = items[item];
      int operand = items[item + 1];
      if (kind == LITERAL || kind == BALANCED) {
        int member = (kind == LITERAL ? literals[operand] : operand) & 0xff;
        include(union, member, member);
        return union;
      }
      if (kind < ONE || kind > SHORTEST) {
        return kind == AT_END && exceptAtEnd ? union : ANYTHING;
      }
      for (int word = 0; word < SET_WORDS; word++) {
        sets[union + word] |= sets[operand + word];
      }
      if (items[item + 2] > 0) {
        return union;
      }
    }
    return ANYTHING;
  }

  private boolean disjoint(int set, int other) {
    if (other == ANYTHING) {
      return false;
    }
    long shared = 0;
    for (int word = 0; word < SET_WORDS; word++) {
      shared |= sets[set + word] & sets[other + word];
    }
    return shared == 0;
  }

  private int newSet() {
    if (setsEnd == sets.length) {
      sets = Arrays.copyOf(sets, 2 * setsEnd);
    }
    Arrays.fill(sets, setsEnd, setsEnd + SET_WORDS, 0);
    setsEnd += SET_WORDS;
    return setsEnd - SET_WORDS;
  }

  private void addLiteral(int literal) {
    if (itemsEnd == 0 || items[itemsEnd - ITEM_WORDS] != LITERAL) {
      add(LITERAL, literalsEnd, 0);
    }
    literals[literalsEnd++] = (byte) literal;
    items[itemsEnd - ITEM_WORDS + 2]++;
  }

  private void addFault(String message) {
    fault = message;
    add(FAULT, 0, 0);
    at = limit;
  }

  private void add(int kind, int first, int second) {
    if (itemsEnd == items.length) {
      items = Arrays.copyOf(items, 2 * itemsEnd);
    }
    items[itemsEnd] = kind;
    items[itemsEnd + 1] = first;
    items[itemsEnd + 2] = second;
    items[itemsEnd + 3] = ANYTHING;
    itemsEnd += ITEM_WORDS;
  }

  /** A byte of the source, unsigned; past the end it is 0. */
  private int peek(int ahead) {
    return at + ahead < limit ? source[at + ahead] & 0xff : 0;
  }
}
