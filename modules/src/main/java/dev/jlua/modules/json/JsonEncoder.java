package dev.jlua.modules.json;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.table.TableTraversal;
import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.interpreter.operation.TextBuffer;
import dev.jlua.vm.library.support.LibraryText;
import dev.jlua.vm.text.Ascii;
import dev.jlua.vm.text.Bytes;
import dev.jlua.vm.text.Conversion;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Writes a Lua value as JSON into the state's buffer. Each open table has three slots on the Lua
 * stack: itself, its length, and how far it is done.
 */
final class JsonEncoder {
  /** As a length: the table is written as an object. */
  private static final int OBJECT = -1;

  private static final int SLOTS = 3;
  private static final int FULL_PRECISION = 14;

  /** For each byte: 0 if it stands for itself, else the letter after its backslash. */
  private static final byte[] ESCAPES = escapes();

  private final Vm vm;
  private final Heap heap;
  private final TextBuffer buffer;
  private final JsonSettings settings;
  private final long nullValue;
  private @Nullable Conversion shortNumbers;

  JsonEncoder(Vm vm, JsonSettings settings, long nullValue) {
    this.vm = vm;
    this.heap = vm.heap;
    this.buffer = vm.buffer;
    this.settings = settings;
    this.nullValue = nullValue;
  }

  private static byte[] escapes() {
    byte[] letters = new byte[256];
    Arrays.fill(letters, 0, ' ', (byte) 'u');
    letters[0x7F] = 'u';
    String named = JsonScanner.ESCAPED_BYTES;
    for (int index = 0; index < named.length(); index++) {
      letters[named.charAt(index)] = (byte) JsonScanner.ESCAPE_LETTERS.charAt(index);
    }
    return letters;
  }

  void encode(long value) throws JsonFault {
    int bottom = vm.top();
    if (Values.isTable(value)) {
      open(value, 1);
    } else {
      appendPlain(value);
    }
    while (vm.top() > bottom) {
      int frame = vm.top() - SLOTS;
      int length = (int) Values.toDouble(vm.get(frame + 1));
      long inner = length == OBJECT ? continueObject(frame) : continueArray(frame, length);
      if (inner != NIL) {
        open(inner, (frame - bottom) / SLOTS + 2);
      } else {
        buffer.append(length == OBJECT ? '}' : ']');
        vm.setTop(frame);
      }
    }
  }

  private void open(long table, int depth) throws JsonFault {
    if (depth > Math.min(settings.encodeDepth, JsonSettings.MAX_DEPTH)) {
      throw new JsonFault("Cannot serialise, excessive nesting (" + depth + ")");
    }
    vm.push(table);
    int length = lengthAsArray(table);
    vm.push(Values.number(length), Values.number(0));
    buffer.append(length == OBJECT ? '{' : '[');
  }

  // These two write up to the next value that is a table, and return that; nil at the end.

  private long continueArray(int frame, int length) throws JsonFault {
    long table = vm.get(frame);
    for (int done = (int) Values.toDouble(vm.get(frame + 2)); done < length; done++) {
      vm.charge(1);
      if (done > 0) {
        buffer.append(',');
      }
      long value = Tables.getIndex(heap, table, done + 1);
      if (Values.isTable(value)) {
        vm.set(frame + 2, Values.number(done + 1));
        return value;
      }
      appendPlain(value);
    }
    return NIL;
  }

  private long continueObject(int frame) throws JsonFault {
    long table = vm.get(frame);
    int from = (int) Values.toDouble(vm.get(frame + 2));
    for (int position;
        (position = TableTraversal.firstEntryFrom(heap, table, from)) != TableTraversal.END;
        from = position + 1) {
      vm.charge(1);
      long key = TableTraversal.keyAt(heap, table, position);
      long value = TableTraversal.valueAt(heap, table, position);
      // The buffer may collect as it grows, and the table may be weak.
      vm.push(key, value);
      if (from > 0) {
        buffer.append(',');
      }
      appendKey(key);
      if (Values.isTable(value)) {
        vm.setTop(frame + SLOTS);
        vm.set(frame + 2, Values.number(position + 1));
        return value;
      }
      appendPlain(value);
      vm.setTop(frame + SLOTS);
    }
    return NIL;
  }

  private int lengthAsArray(long table) throws JsonFault {
    int plainLength = Tables.lengthIfOnlyList(heap, table);
    if (plainLength > 0) {
      return plainLength;
    }
    int count = 0;
    int greatest = 0;
    for (int position = TableTraversal.firstEntryFrom(heap, table, 0);
        position != TableTraversal.END;
        position = TableTraversal.firstEntryFrom(heap, table, position + 1)) {
      long key = TableTraversal.keyAt(heap, table, position);
      if (!Values.isInteger(key) || Values.toDouble(key) < 1) {
        vm.charge(count / Bytes.BYTES_PER_STEP);
        return OBJECT;
      }
      greatest = Math.max(greatest, (int) Values.toDouble(key));
      count++;
    }
    boolean isSparse =
        settings.sparseRatio > 0
            && greatest > (long) count * settings.sparseRatio
            && greatest > settings.safeSparseLength;
    if (isSparse && !settings.convertsSparse) {
      throw refusal(table, "excessively sparse array");
    }
    return isSparse || count == 0 ? OBJECT : greatest;
  }

  private void appendKey(long key) throws JsonFault {
    if (Values.isString(key)) {
      appendString(key);
    } else if (Values.isNumber(key)) {
      buffer.append('"');
      appendNumber(key);
      buffer.append('"');
    } else {
      throw refusal(key, "table key must be a number or string");
    }
    buffer.append(':');
  }

  private void appendPlain(long value) throws JsonFault {
    if (Values.isString(value)) {
      appendString(value);
    } else if (Values.isNumber(value)) {
      appendNumber(value);
    } else if (Values.isBoolean(value)) {
      LibraryText.append(vm, value == Values.TRUE ? "true" : "false");
    } else if (value == NIL || value == nullValue) {
      LibraryText.append(vm, "null");
    } else {
      throw refusal(value, "type not supported");
    }
  }

  private void appendNumber(long value) throws JsonFault {
    double number = Values.toDouble(value);
    if (!Double.isFinite(number)) {
      if (settings.encodedOddNumbers == JsonSettings.REFUSED) {
        throw refusal(value, "must not be NaN or Inf");
      }
      LibraryText.append(
          vm,
          settings.encodedOddNumbers != JsonSettings.WRITTEN
              ? "null"
              : Double.isNaN(number) ? "nan" : number < 0 ? "-inf" : "inf");
    } else if (settings.precision == FULL_PRECISION) {
      buffer.appendValue(value);
    } else {
      if (shortNumbers == null) {
        byte[] format = ("." + settings.precision + "g").getBytes(StandardCharsets.US_ASCII);
        shortNumbers = new Conversion();
        shortNumbers.parse(format, 0, format.length);
      }
      int length = shortNumbers.floating(number);
      buffer.append(shortNumbers.text(), 0, length);
    }
  }

  private void appendString(long string) {
    int length = Strings.length(heap, string);
    byte[] from = Strings.bytes(heap, string);
    int start = Strings.offset(heap, string);
    vm.charge(length / Bytes.BYTES_PER_STEP);
    byte[] to = buffer.reserve(length + 2L);
    int size = buffer.size();
    to[size++] = '"';
    for (int at = start; at < start + length; at++) {
      byte letter = ESCAPES[from[at] & 0xFF];
      if (letter == 0) {
        to[size++] = from[at];
        continue;
      }
      buffer.setSize(size);
      to = buffer.reserve(6L + start + length - at);
      to[size++] = '\\';
      to[size++] = letter;
      if (letter == 'u') {
        size = Ascii.write("00", to, size);
        to[size++] = (byte) Character.forDigit(from[at] >> 4, 16);
        to[size++] = (byte) Character.forDigit(from[at] & 0xF, 16);
      }
    }
    to[size++] = '"';
    buffer.setSize(size);
  }

  private static JsonFault refusal(long value, String reason) {
    return new JsonFault("Cannot serialise " + Values.type(value).luaName() + ": " + reason);
  }
}
