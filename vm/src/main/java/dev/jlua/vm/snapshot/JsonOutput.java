package dev.jlua.vm.snapshot;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;

/**
 * Writes the little JSON that a snapshot is made of, as ASCII. It stands in for a library so that a
 * host which embeds the VM needs none.
 */
final class JsonOutput {
  private static final int MAX_DIGITS = 19;

  private final OutputStream out;
  private final byte[] buffer = new byte[1 << 16];
  private int size;
  private boolean needsComma;

  JsonOutput(OutputStream out) {
    this.out = out;
  }

  JsonOutput open(char bracket) throws IOException {
    separate();
    put(bracket);
    needsComma = false;
    return this;
  }

  JsonOutput close(char bracket) throws IOException {
    put(bracket);
    needsComma = true;
    return this;
  }

  /** Ends a line, which keeps the file fit for tools that work by lines. */
  void endRow() throws IOException {
    put('\n');
  }

  JsonOutput key(String name) throws IOException {
    text(name);
    put(':');
    needsComma = false;
    return this;
  }

  /** Writes a number that is not negative. */
  JsonOutput number(long number) throws IOException {
    separate();
    if (size + MAX_DIGITS > buffer.length) {
      flush();
    }
    int digits = 1;
    for (long rest = number; rest >= 10; rest /= 10) {
      digits++;
    }
    long rest = number;
    for (int at = size + digits - 1; at >= size; at--) {
      buffer[at] = (byte) ('0' + rest % 10);
      rest /= 10;
    }
    size += digits;
    return this;
  }

  JsonOutput text(String text) throws IOException {
    separate();
    put('"');
    for (int index = 0; index < text.length(); index++) {
      char next = text.charAt(index);
      if (next == '"' || next == '\\') {
        put('\\');
        put(next);
      } else if (next >= ' ' && next <= '~') {
        put(next);
      } else {
        put('\\');
        put('u');
        for (int shift = 12; shift >= 0; shift -= 4) {
          put(Character.forDigit(next >> shift & 15, 16));
        }
      }
    }
    put('"');
    return this;
  }

  JsonOutput texts(List<String> texts) throws IOException {
    open('[');
    for (String text : texts) {
      text(text);
    }
    return close(']');
  }

  void flush() throws IOException {
    out.write(buffer, 0, size);
    size = 0;
  }

  private void separate() throws IOException {
    if (needsComma) {
      put(',');
    }
    needsComma = true;
  }

  private void put(char ascii) throws IOException {
    if (size == buffer.length) {
      flush();
    }
    buffer[size++] = (byte) ascii;
  }
}
