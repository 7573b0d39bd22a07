package dev.jlua.modules.mime;

import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.library.support.LibraryText;
import dev.jlua.vm.text.Ascii;
import dev.jlua.vm.text.Bytes;

/**
 * Changes one encoding to another. It holds back the bytes whose meaning depends on those to come.
 */
final class Recoder {
  enum Way {
    TO_BASE64,
    FROM_BASE64,
    TO_QUOTED,
    FROM_QUOTED
  }

  private static final String BASE64 =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  private static final String HEX = "0123456789ABCDEF";

  private final Vm vm;
  private final Way way;
  private final String lineEnd;
  private final byte[] held = new byte[4];
  private int count;

  Recoder(Vm vm, Way way, String lineEnd) {
    this.vm = vm;
    this.way = way;
    this.lineEnd = lineEnd;
  }

  /** Appends what a string stands for to the state's buffer. */
  void add(long string) {
    int length = Strings.length(vm.heap, string);
    for (int at = 0; at < length; at++) {
      if (at % Bytes.BYTES_PER_STEP == 0) {
        vm.charge(1);
      }
      held[count++] = (byte) LibraryText.byteAt(vm, string, at);
      switch (way) {
        case TO_BASE64 -> {
          if (count == 3) {
            writeBase64();
          }
        }
        case FROM_BASE64 -> readBase64();
        case TO_QUOTED -> writeQuoted();
        case FROM_QUOTED -> readQuoted();
      }
    }
  }

  /** Returns the bytes that are held back, as a string. */
  long rest() {
    return Strings.create(vm.heap, held, 0, count);
  }

  /** Ends the text. A decoder drops what it holds. */
  void finish() {
    if (count > 0 && way == Way.TO_BASE64) {
      writeBase64();
    } else if (count > 0 && way == Way.TO_QUOTED) {
      for (int index = 0; index < count; index++) {
        write(held[index], isPlain(held[index]));
      }
      LibraryText.append(vm, "=\r\n");
    }
  }

  private void writeBase64() {
    int bits = 0;
    for (int index = 0; index < 3; index++) {
      bits = bits << 8 | (index < count ? held[index] & 0xFF : 0);
    }
    for (int index = 0; index < 4; index++) {
      vm.buffer.append(index <= count ? BASE64.charAt(bits >> 18 - 6 * index & 63) : '=');
    }
    count = 0;
  }

  private void readBase64() {
    if (held[count - 1] != '=' && BASE64.indexOf(held[count - 1]) < 0) {
      count--;
    }
    if (count == 4) {
      int bits = 0;
      for (byte letter : held) {
        bits = bits << 6 | Math.max(0, BASE64.indexOf(letter));
      }
      for (int index = 0; index < (held[2] == '=' ? 1 : held[3] == '=' ? 2 : 3); index++) {
        vm.buffer.append(bits >> 16 - 8 * index);
      }
      count = 0;
    }
  }

  /** A blank must be quoted at the end of a line, and a CR unless it ends one. */
  private void writeQuoted() {
    while (count > 0) {
      boolean isBlank = held[0] == ' ' || held[0] == '\t';
      int needed = isBlank ? 3 : held[0] == '\r' ? 2 : 1;
      if (count < needed) {
        return;
      }
      boolean endsLine = needed > 1 && held[needed - 2] == '\r' && held[needed - 1] == '\n';
      if (isBlank || !endsLine) {
        write(held[0], isBlank ? !endsLine : isPlain(held[0]));
      }
      if (endsLine) {
        LibraryText.append(vm, lineEnd);
        count = 0;
      } else {
        System.arraycopy(held, 1, held, 0, --count);
      }
    }
  }

  private static boolean isPlain(int value) {
    return value > ' ' && value <= '~' && value != '=';
  }

  private void write(int value, boolean asItIs) {
    vm.buffer.append(asItIs ? value : '=');
    if (!asItIs) {
      vm.buffer.append(HEX.charAt(value >> 4 & 15));
      vm.buffer.append(HEX.charAt(value & 15));
    }
  }

  private void readQuoted() {
    if (count < (held[0] == '=' ? 3 : held[0] == '\r' ? 2 : 1)) {
      return;
    }
    boolean isKept =
        switch (held[0]) {
          case '=' -> held[1] != '\r' || held[2] != '\n';
          case '\r' -> held[1] == '\n';
          default -> held[0] == '\t' || (held[0] >= ' ' && held[0] <= '~');
        };
    if (count == 3 && Ascii.digitValue(held[1]) < 16 && Ascii.digitValue(held[2]) < 16) {
      vm.buffer.append(Ascii.digitValue(held[1]) << 4 | Ascii.digitValue(held[2]));
    } else if (isKept) {
      vm.buffer.append(held, 0, count);
    }
    count = 0;
  }
}
