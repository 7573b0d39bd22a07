package dev.jlua.modules.json;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.Userdata;
import dev.jlua.vm.heap.function.Closures;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.library.support.ArgumentCheck;
import dev.jlua.vm.library.support.FieldAccess;
import dev.jlua.vm.library.support.Library;
import dev.jlua.vm.library.support.LibraryText;
import dev.jlua.vm.library.support.NullValue;
import dev.jlua.vm.library.support.ResultPusher;

/**
 * The functions of {@code cjson}. Each keeps the settings of its copy of the module, and the null.
 */
public final class JsonModule extends Library {
  private enum Function {
    encode,
    decode,
    encode_sparse_array,
    encode_max_depth,
    decode_max_depth,
    encode_number_precision,
    encode_keep_buffer,
    encode_invalid_numbers,
    decode_invalid_numbers
  }

  private static final Function[] FUNCTIONS = Function.values();
  private static final int NEW = FUNCTIONS.length;
  private static final int SETTINGS = 0;
  private static final int NULL = 1;
  private static final int SETTINGS_BYTES = 48;
  private static final String[] SWITCH = {"off", "on"};
  private static final String[] SWITCH_OR_NULL = {"off", "on", "null"};

  /** Whether a failure is returned, not raised. */
  private final boolean isSafe;

  private JsonModule(boolean isSafe) {
    super("cjson", FUNCTIONS);
    this.isSafe = isSafe;
  }

  public static Library create(boolean isSafe) {
    return new JsonModule(isSafe);
  }

  @Override
  public String nameOf(int id) {
    return id == NEW ? "cjson.new" : super.nameOf(id);
  }

  @Override
  public void open(Vm vm) {
    long table = FieldAccess.pushTable(vm, 0, 0);
    int top = vm.top();
    vm.push(Userdata.createHidden(vm.heap, new JsonSettings(), SETTINGS_BYTES, NIL));
    long nullValue = NullValue.push(vm);
    for (Function function : FUNCTIONS) {
      long made = vm.newNative(this, function.ordinal(), 2);
      Closures.setUpvalue(vm.heap, made, SETTINGS, vm.get(top));
      Closures.setUpvalue(vm.heap, made, NULL, nullValue);
      FieldAccess.set(vm, table, function.name(), made);
    }
    FieldAccess.set(vm, table, "new", newFunction(vm, NEW));
    FieldAccess.set(vm, table, "null", nullValue);
    FieldAccess.set(vm, table, "_NAME", vm.string("cjson"));
    FieldAccess.set(vm, table, "_VERSION", vm.string("2.1.0"));
    vm.setTop(top);
  }

  @Override
  public int call(Vm vm, int id) {
    if (id == NEW) {
      open(vm);
      return 1;
    }
    JsonSettings settings = (JsonSettings) Userdata.payload(vm.heap, kept(vm, SETTINGS));
    if (id > Function.decode.ordinal()) {
      return configure(vm, FUNCTIONS[id], settings);
    }
    ArgumentCheck.require(vm, vm.argumentCount() == 1, 1, "expected 1 argument");
    int start = vm.buffer.size();
    try {
      if (id == Function.decode.ordinal()) {
        new JsonDecoder(vm, text(vm), settings, kept(vm, NULL)).decode();
      } else {
        new JsonEncoder(vm, settings, kept(vm, NULL)).encode(vm.argument(1));
        vm.push(vm.buffer.finish(start));
      }
      return 1;
    } catch (JsonFault fault) {
      vm.buffer.setSize(start);
      vm.setTop(vm.base());
      if (isSafe) {
        return ResultPusher.failure(vm, String.valueOf(fault.getMessage()));
      }
      throw vm.error(String.valueOf(fault.getMessage()));
    }
  }

  private long text(Vm vm) throws JsonFault {
    if (isSafe && !ArgumentCheck.isText(vm.argument(1))) {
      throw new JsonFault(
          "bad argument #1 to '?' (string expected, got "
              + Values.type(vm.argument(1)).luaName()
              + ")");
    }
    long text = ArgumentCheck.string(vm, 1);
    if (Strings.length(vm.heap, text) >= 2
        && (LibraryText.byteAt(vm, text, 0) == 0 || LibraryText.byteAt(vm, text, 1) == 0)) {
      throw new JsonFault("JSON parser does not support UTF-16 or UTF-32");
    }
    return text;
  }

  /** Changes the settings for which there are arguments, and returns them all. */
  private static int configure(Vm vm, Function function, JsonSettings settings) {
    int count = function == Function.encode_sparse_array ? 3 : 1;
    ArgumentCheck.require(vm, vm.argumentCount() <= count, count + 1, "found too many arguments");
    vm.setTop(vm.base() + count);
    switch (function) {
      case encode_sparse_array -> {
        settings.convertsSparse = flag(vm, settings.convertsSparse);
        settings.sparseRatio = integer(vm, 2, settings.sparseRatio, 0, Integer.MAX_VALUE);
        settings.safeSparseLength = integer(vm, 3, settings.safeSparseLength, 0, Integer.MAX_VALUE);
      }
      case encode_max_depth ->
          settings.encodeDepth = integer(vm, 1, settings.encodeDepth, 1, Integer.MAX_VALUE);
      case decode_max_depth ->
          settings.decodeDepth = integer(vm, 1, settings.decodeDepth, 1, Integer.MAX_VALUE);
      case encode_number_precision ->
          settings.precision = integer(vm, 1, settings.precision, 1, 14);
      case encode_keep_buffer -> settings.keepsBuffer = flag(vm, settings.keepsBuffer);
      case encode_invalid_numbers ->
          settings.encodedOddNumbers = choice(vm, settings.encodedOddNumbers, SWITCH_OR_NULL);
      default -> settings.decodesOddNumbers = flag(vm, settings.decodesOddNumbers);
    }
    return count;
  }

  private static int integer(Vm vm, int position, int current, int least, int most) {
    int number = ArgumentCheck.integer(vm, position, current);
    ArgumentCheck.require(
        vm,
        number >= least && number <= most,
        1,
        "expected integer between " + least + " and " + most);
    vm.push(Values.number(number));
    return number;
  }

  private static boolean flag(Vm vm, boolean current) {
    return choice(vm, current ? 1 : 0, SWITCH) == 1;
  }

  private static int choice(Vm vm, int current, String[] words) {
    long given = vm.argument(1);
    int chosen =
        given == NIL
            ? current
            : Values.isBoolean(given)
                ? (given == Values.TRUE ? 1 : 0)
                : ArgumentCheck.option(vm, 1, null, words);
    vm.push(chosen > 1 ? vm.string(words[chosen]) : Values.bool(chosen == 1));
    return chosen;
  }
}
