package dev.jlua.vm.library.string;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.chunk.format.ChunkWriter;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.function.Closures;
import dev.jlua.vm.heap.table.Metatables;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.hint.LongLoops;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.library.support.ArgumentCheck;
import dev.jlua.vm.library.support.FieldAccess;
import dev.jlua.vm.library.support.Library;
import dev.jlua.vm.library.support.LibraryText;
import dev.jlua.vm.library.support.ResultPusher;
import dev.jlua.vm.text.Bytes;
import dev.jlua.vm.text.TextException;
import org.jspecify.annotations.Nullable;

/** The {@code string} table. Patterns and {@code format} have classes of their own. */
public final class StringLibrary extends Library {
  private static final int BYTE = 0;
  private static final int CHAR = 1;
  private static final int DUMP = 2;
  private static final int FIND = 3;
  private static final int FORMAT = 4;
  private static final int GFIND = 5;
  private static final int GMATCH = 6;
  private static final int GSUB = 7;
  private static final int LEN = 8;
  private static final int LOWER = 9;
  private static final int MATCH = 10;
  private static final int REP = 11;
  private static final int REVERSE = 12;
  private static final int SUB = 13;
  private static final int UPPER = 14;
  private static final int GMATCH_STEP = 15;

  private static final String[] NAMES = {
    "byte",
    "char",
    "dump",
    "find",
    "format",
    "gfind",
    "gmatch",
    "gsub",
    "len",
    "lower",
    "match",
    "rep",
    "reverse",
    "sub",
    "upper",
    "gmatch_step"
  };

  private @Nullable PatternFunctions searches;
  private @Nullable Formatter formatter;

  public StringLibrary() {
    super("string", NAMES);
  }

  @Override
  public void open(Vm vm) {
    long table = openTable(vm, GMATCH_STEP);
    FieldAccess.set(vm, table, NAMES[GFIND], FieldAccess.get(vm, table, NAMES[GMATCH]));
    long metatable = FieldAccess.pushTable(vm, 0, 1);
    FieldAccess.set(vm, metatable, "__index", table);
    Metatables.set(vm.heap, vm.string(""), metatable);
    vm.pop();
  }

  @Override
  public int call(Vm vm, int id) {
    try {
      return switch (id) {
        case BYTE -> bytes(vm);
        case CHAR -> characters(vm);
        case DUMP -> dump(vm);
        case FIND -> searches(vm).find();
        case FORMAT -> formatter(vm).format();
        case GFIND, GMATCH -> PatternFunctions.startIteration(vm, this, GMATCH_STEP);
        case GSUB -> searches(vm).substitute();
        case LEN -> ResultPusher.number(vm, Strings.length(vm.heap, ArgumentCheck.string(vm, 1)));
        case LOWER, UPPER, REVERSE -> rewrite(vm, id);
        case MATCH -> searches(vm).match();
        case REP -> repeat(vm);
        case SUB -> substring(vm);
        case GMATCH_STEP -> searches(vm).continueIteration();
        default -> throw unknown(id);
      };
    } catch (TextException e) {
      throw vm.error(e.problem());
    }
  }

  private PatternFunctions searches(Vm vm) {
    if (searches == null) {
      searches = new PatternFunctions(vm);
    }
    return searches;
  }

  private Formatter formatter(Vm vm) {
    if (formatter == null) {
      formatter = new Formatter(vm);
    }
    return formatter;
  }

  private static int bytes(Vm vm) {
    Heap heap = vm.heap;
    long string = ArgumentCheck.string(vm, 1);
    int length = Strings.length(heap, string);
    long given = LibraryText.position(ArgumentCheck.wide(vm, 2, 1), length);
    long last = Math.min(LibraryText.position(ArgumentCheck.wide(vm, 3, given), length), length);
    long first = Math.max(given, 1);
    if (first > last) {
      return 0;
    }
    byte[] bytes = Strings.bytes(heap, string);
    int start = Strings.offset(heap, string) + (int) first - 1;
    if (first == last) {
      return ResultPusher.number(vm, bytes[start] & 0xff);
    }
    int count = (int) (last - first) + 1;
    if (!vm.reserve(count)) {
      throw vm.error("stack overflow (string slice too long)");
    }
    vm.charge(count / Bytes.BYTES_PER_STEP);
    for (int index = 0; index < count; index++) {
      vm.push(Values.number(bytes[start + index] & 0xff));
    }
    return count;
  }

  private static int characters(Vm vm) {
    int start = vm.buffer.size();
    int count = vm.argumentCount();
    for (int position = 1; position <= count; position++) {
      int code = ArgumentCheck.integer(vm, position);
      ArgumentCheck.require(vm, code >= 0 && code <= 0xff, position, "invalid value");
      vm.buffer.append(code);
    }
    return ResultPusher.value(vm, vm.buffer.finish(start));
  }

  private static int dump(Vm vm) {
    long function = ArgumentCheck.function(vm, 1);
    if (!Values.isClosure(function)) {
      throw vm.error("unable to dump given function");
    }
    byte[] chunk = ChunkWriter.write(Closures.proto(vm.heap, function).prototype, false);
    return ResultPusher.value(vm, vm.slice(chunk, 0, chunk.length));
  }

  private static int substring(Vm vm) {
    Heap heap = vm.heap;
    long string = ArgumentCheck.string(vm, 1);
    int length = Strings.length(heap, string);
    long first = Math.max(LibraryText.position(ArgumentCheck.wide(vm, 2), length), 1);
    long last = Math.min(LibraryText.position(ArgumentCheck.wide(vm, 3, -1), length), length);
    int count = (int) Math.max(last - first + 1, 0);
    if (count == length) {
      return ResultPusher.value(vm, string);
    }
    int start = Strings.offset(heap, string) + (count == 0 ? 0 : (int) first - 1);
    return ResultPusher.value(vm, vm.slice(Strings.bytes(heap, string), start, count));
  }

  /** Changes the case of a string or reverses it. */
  @LongLoops
  private static int rewrite(Vm vm, int id) {
    Heap heap = vm.heap;
    long string = ArgumentCheck.string(vm, 1);
    int length = Strings.length(heap, string);
    long result = startResult(vm, length);
    byte[] to = resultBytes(vm, result);
    int toStart = resultOffset(vm, result);
    byte[] from = Strings.bytes(heap, string);
    int fromStart = Strings.offset(heap, string);
    if (id == REVERSE) {
      for (int index = 0; index < length; index++) {
        to[toStart + index] = from[fromStart + length - 1 - index];
      }
    } else {
      int first = id == LOWER ? 'A' : 'a';
      for (int index = 0; index < length; index++) {
        int c = from[fromStart + index];
        // The sign bit says "is one of the 26 letters" without a branch that text would mispredict.
        to[toStart + index] = (byte) (c ^ ((((first - 1 - c) & (c - first - 26)) >> 31) & 0x20));
      }
    }
    return finishResult(vm, result, length);
  }

  private static int repeat(Vm vm) {
    Heap heap = vm.heap;
    long string = ArgumentCheck.string(vm, 1);
    int times = Math.max(ArgumentCheck.integer(vm, 2), 0);
    long separator =
        ArgumentCheck.isAbsent(vm, 3) || !vm.isExtended() ? NIL : ArgumentCheck.string(vm, 3);
    int between = separator == NIL ? 0 : Strings.length(heap, separator);
    long total = Math.max(0, ((long) Strings.length(heap, string) + between) * times - between);
    long result = startResult(vm, total);
    byte[] to = resultBytes(vm, result);
    int start = resultOffset(vm, result);
    int filled = times == 0 ? 0 : Strings.copyTo(heap, string, to, start) - start;
    if (times > 1 && between > 0) {
      filled = Strings.copyTo(heap, separator, to, start + filled) - start;
    }
    while (filled < total) {
      int count = (int) Math.min(filled, total - filled);
      System.arraycopy(to, start, to, start + filled, count);
      filled += count;
    }
    return finishResult(vm, result, (int) total);
  }

  /**
   * Makes room for a result of known length. A long one is written in place, and is returned. A
   * short one must be interned, so it is written to the buffer, and nil is returned. Nothing may be
   * allocated before {@link #finishResult}.
   */
  private static long startResult(Vm vm, long length) {
    if (length <= Strings.MAX_SHORT_LENGTH) {
      vm.buffer.reserve(length);
      return NIL;
    }
    vm.charge((int) (Math.min(length, Strings.MAX_LENGTH) / Bytes.BYTES_PER_STEP));
    return Strings.createUnfilled(vm.heap, length);
  }

  private static byte[] resultBytes(Vm vm, long result) {
    return result == NIL ? vm.buffer.reserve(0) : Strings.bytes(vm.heap, result);
  }

  private static int resultOffset(Vm vm, long result) {
    return result == NIL ? vm.buffer.size() : Strings.offset(vm.heap, result);
  }

  private static int finishResult(Vm vm, long result, int length) {
    if (result != NIL) {
      return ResultPusher.value(vm, result);
    }
    int start = vm.buffer.size();
    vm.buffer.setSize(start + length);
    return ResultPusher.value(vm, vm.buffer.finish(start));
  }
}
