package dev.jlua.vm.library.system;

import dev.jlua.vm.text.Ascii;
import dev.jlua.vm.text.NumberText;
import java.util.Arrays;

/**
 * Reads numbers from a stream as {@code fscanf("%lf")} does. It takes every byte that could be part
 * of a number, even if the number then stops short, and gives none of them back.
 */
public final class NumberScanner {
  /** A numeral longer than this is consumed, but is no number. */
  private static final int MAX_LENGTH = 1 << 16;

  private byte[] text = new byte[32];
  private int length;

  /** Reads a number. {@link NumberText#failed} tells whether there was none. */
  public double read(Stream stream) throws SystemException {
    length = 0;
    if (!stream.isReadable()) {
      // Unlike C's other ways to read, this one does not count that as an error.
      return NumberText.parse(text, 0, 0);
    }
    while (Ascii.isSpace(stream.peek())) {
      stream.skip(1);
    }
    takeSign(stream);
    int first = Ascii.toLower(stream.peek());
    int end;
    if (first == 'n') {
      end = takeWord(stream, "nan") ? length : 0;
    } else if (first == 'i') {
      boolean whole =
          takeWord(stream, "inf")
              && (Ascii.toLower(stream.peek()) != 'i' || takeWord(stream, "inity"));
      end = whole ? length : 0;
    } else {
      end = takeNumeral(stream);
    }
    return NumberText.parse(text, 0, length == MAX_LENGTH ? 0 : end);
  }

  /** Takes a numeral, and returns the length of the part of it that makes a number. */
  private int takeNumeral(Stream stream) throws SystemException {
    boolean zero = take(stream, '0');
    int zeroEnd = length;
    int base = zero && take(stream, 'x') ? 16 : 10;
    boolean digits = takeDigits(stream, base) || (zero && base == 10);
    boolean point = take(stream, '.');
    if (point && takeDigits(stream, base)) {
      digits = true;
    }
    if (!digits) {
      return zero && point ? zeroEnd : 0;
    }
    int mantissaEnd = length;
    if (!take(stream, base == 16 ? 'p' : 'e')) {
      return mantissaEnd;
    }
    takeSign(stream);
    return takeDigits(stream, 10) ? length : mantissaEnd;
  }

  private void takeSign(Stream stream) throws SystemException {
    if (!take(stream, '-')) {
      take(stream, '+');
    }
  }

  private boolean takeDigits(Stream stream, int base) throws SystemException {
    boolean any = false;
    while (Ascii.digitValue(stream.peek()) < base) {
      keep(stream);
      any = true;
    }
    return any;
  }

  private boolean takeWord(Stream stream, String word) throws SystemException {
    for (int i = 0; i < word.length(); i++) {
      if (!take(stream, word.charAt(i))) {
        stream.skip(Math.min(stream.fill(), 1));
        return false;
      }
    }
    return true;
  }

  private boolean take(Stream stream, char wanted) throws SystemException {
    boolean found = Ascii.toLower(stream.peek()) == wanted;
    if (found) {
      keep(stream);
    }
    return found;
  }

  private void keep(Stream stream) throws SystemException {
    if (length < MAX_LENGTH) {
      text = length == text.length ? Arrays.copyOf(text, 2 * length) : text;
      text[length++] = (byte) stream.peek();
    }
    stream.skip(1);
  }
}
