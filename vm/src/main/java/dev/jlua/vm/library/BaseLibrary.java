package dev.jlua.vm.library;

import static dev.jlua.vm.heap.Values.NIL;

import dev.jlua.vm.heap.Closures;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.LuaType;
import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.Tables;
import dev.jlua.vm.heap.Threads;
import dev.jlua.vm.heap.Userdata;
import dev.jlua.vm.heap.Values;
import dev.jlua.vm.interpreter.CoreFunctions;
import dev.jlua.vm.interpreter.Extension;
import dev.jlua.vm.interpreter.Faults;
import dev.jlua.vm.interpreter.StackLevel;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.library.system.Host;
import dev.jlua.vm.library.system.SystemException;
import dev.jlua.vm.text.Bytes;
import dev.jlua.vm.text.NumberText;
import org.jspecify.annotations.Nullable;

/** The global functions. {@code next}, {@code pcall} and {@code xpcall} are the VM's own. */
final class BaseLibrary extends Library {
  private static final int ASSERT = 0;
  private static final int COLLECTGARBAGE = 1;
  private static final int DOFILE = 2;
  private static final int ERROR = 3;
  private static final int GCINFO = 4;
  private static final int GETFENV = 5;
  private static final int GETMETATABLE = 6;
  private static final int LOADFILE = 7;
  private static final int LOAD = 8;
  private static final int LOADSTRING = 9;
  private static final int NEXT = 10;
  private static final int PCALL = 11;
  private static final int PRINT = 12;
  private static final int RAWEQUAL = 13;
  private static final int RAWGET = 14;
  private static final int RAWSET = 15;
  private static final int SELECT = 16;
  private static final int SETFENV = 17;
  private static final int SETMETATABLE = 18;
  private static final int TONUMBER = 19;
  private static final int TOSTRING = 20;
  private static final int TYPE = 21;
  private static final int UNPACK = 22;
  private static final int XPCALL = 23;
  private static final int IPAIRS = 24;
  private static final int PAIRS = 25;
  private static final int NEWPROXY = 26;

  private static final String[] NAMES = {
    "assert",
    "collectgarbage",
    "dofile",
    "error",
    "gcinfo",
    "getfenv",
    "getmetatable",
    "loadfile",
    "load",
    "loadstring",
    "next",
    "pcall",
    "print",
    "rawequal",
    "rawget",
    "rawset",
    "select",
    "setfenv",
    "setmetatable",
    "tonumber",
    "tostring",
    "type",
    "unpack",
    "xpcall",
    "ipairs",
    "pairs",
    "newproxy"
  };

  private final Host host;
  private final ChunkLoader loader;

  BaseLibrary(Host host, ChunkLoader loader) {
    super("_G", NAMES);
    this.host = host;
    this.loader = loader;
  }

  @Override
  public void open(Vm vm) {
    Fields.set(vm, vm.globals(), "_G", vm.globals());
    long globals = openTable(vm, IPAIRS);
    Fields.set(vm, globals, "_VERSION", vm.string("Lua 5.1"));
    defineAll(vm, globals, IPAIRS, NAMES.length);
    if (vm.has(Extension.PAIRS)) {
      new PairsMetamethods().open(vm);
      vm.pop();
    }
  }

  @Override
  protected String nameOf(int id) {
    return NAMES[id];
  }

  @Override
  protected long newFunction(Vm vm, int id) {
    return switch (id) {
      case NEXT -> core(vm, CoreFunctions.NEXT);
      case PCALL -> core(vm, CoreFunctions.PCALL);
      case XPCALL -> core(vm, CoreFunctions.XPCALL);
      case IPAIRS -> newFunctionKeeping(vm, id, core(vm, CoreFunctions.IPAIRS_STEP));
      case PAIRS -> newFunctionKeeping(vm, id, core(vm, CoreFunctions.NEXT));
      case GETMETATABLE, SETMETATABLE -> newFunctionKeeping(vm, id, "__metatable");
      case TOSTRING -> newFunctionKeeping(vm, id, "__tostring", "true", "false", "nil");
      case PRINT -> newFunctionKeeping(vm, id, "tostring");
      case TYPE -> newTypeFunction(vm);
      case NEWPROXY -> {
        Fields.pushWeakTable(vm, "kv");
        yield newFunctionKeeping(vm, id, vm.pop());
      }
      default -> super.newFunction(vm, id);
    };
  }

  @Override
  protected int call(Vm vm, int id) {
    return switch (id) {
      case ASSERT -> check(vm);
      case COLLECTGARBAGE -> CollectorControl.collectGarbage(vm);
      case DOFILE -> doFile(vm);
      case ERROR -> error(vm);
      case GCINFO -> Results.number(vm, (double) (vm.heap.bytesInUse() >> 10));
      case GETFENV -> getEnvironment(vm);
      case GETMETATABLE -> getMetatable(vm);
      case LOADFILE -> loaded(vm, loader.loadFile(fileName(vm)));
      case LOAD -> load(vm);
      case LOADSTRING -> loadString(vm);
      case PRINT -> print(vm);
      case RAWEQUAL ->
          Results.bool(vm, Values.rawEquals(vm.heap, Arguments.any(vm, 1), Arguments.any(vm, 2)));
      case RAWGET ->
          Results.value(vm, Tables.get(vm.heap, Arguments.table(vm, 1), Arguments.any(vm, 2)));
      case RAWSET -> rawSet(vm);
      case SELECT -> select(vm);
      case SETFENV -> setEnvironment(vm);
      case SETMETATABLE -> setMetatable(vm);
      case TONUMBER -> toNumber(vm);
      case TOSTRING -> toText(vm);
      case TYPE -> Results.value(vm, kept(vm, Values.type(Arguments.any(vm, 1)).ordinal()));
      case UNPACK -> unpack(vm);
      case IPAIRS -> iterate(vm, Values.number(0));
      case PAIRS -> iterate(vm, NIL);
      case NEWPROXY -> newProxy(vm);
      default -> throw unknown(id);
    };
  }

  private static long core(Vm vm, int id) {
    return vm.newNative(vm.natives.core(), id, 0);
  }

  private long newTypeFunction(Vm vm) {
    LuaType[] types = LuaType.values();
    String[] names = new String[types.length];
    for (int index = 0; index < types.length; index++) {
      names[index] = types[index].luaName();
    }
    return newFunctionKeeping(vm, TYPE, names);
  }

  private static int check(Vm vm) {
    if (!Values.isTruthy(Arguments.any(vm, 1))) {
      String message = Arguments.text(vm, 2, "assertion failed!");
      return vm.fail(vm.string(StackLevel.where(vm.heap, vm.thread(), 1) + message));
    }
    return vm.argumentCount();
  }

  private static int error(Vm vm) {
    int level = Arguments.integer(vm, 2, 1);
    long value = vm.argument(1);
    return vm.fail(level > 0 && Arguments.isText(value) ? Texts.placed(vm, level, value) : value);
  }

  private static @Nullable String fileName(Vm vm) {
    return Arguments.isAbsent(vm, 1) ? null : Arguments.text(vm, 1);
  }

  private int doFile(Vm vm) {
    int slot = vm.top();
    if (!loader.loadFile(fileName(vm))) {
      throw vm.raise(vm.pop());
    }
    if (vm.has(Extension.YIELDABLE)) {
      vm.set(vm.base(), vm.get(slot));
      vm.setTop(vm.base() + 1);
      return vm.delegate(Vm.ALL_RESULTS);
    }
    vm.call(slot, Vm.ALL_RESULTS);
    return vm.top() - slot;
  }

  private int load(Vm vm) {
    String chunkName = Arguments.text(vm, 2, "=(load)");
    return loaded(vm, loader.loadPieces(Arguments.function(vm, 1), chunkName));
  }

  private int loadString(Vm vm) {
    long source = Arguments.string(vm, 1);
    String chunkName = Arguments.text(vm, Arguments.isAbsent(vm, 2) ? 1 : 2);
    return loaded(vm, loader.load(Strings.toBytes(vm.heap, source), chunkName));
  }

  /** Returns the function on top of the stack, or nil and the error there. */
  private static int loaded(Vm vm, boolean succeeded) {
    if (succeeded) {
      return 1;
    }
    vm.push(vm.get(vm.top() - 1));
    vm.set(vm.top() - 2, NIL);
    return 2;
  }

  private static int getEnvironment(Vm vm) {
    long function = Arguments.isAbsent(vm, 1) ? functionAt(vm, 1) : chosenFunction(vm);
    return Results.value(
        vm, Values.isClosure(function) ? Closures.environment(vm.heap, function) : vm.globals());
  }

  private static int setEnvironment(Vm vm) {
    long environment = Arguments.table(vm, 2);
    long function = chosenFunction(vm);
    if (Values.toDouble(vm.toNumber(vm.argument(1))) == 0) {
      Threads.setGlobals(vm.heap, vm.thread(), environment);
      return 0;
    }
    if (!Values.isClosure(function)) {
      throw vm.error("'setfenv' cannot change environment of given object");
    }
    Closures.setEnvironment(vm.heap, function, environment);
    return Results.value(vm, function);
  }

  private static long chosenFunction(Vm vm) {
    return Values.isFunction(vm.argument(1))
        ? vm.argument(1)
        : functionAt(vm, Arguments.integer(vm, 1));
  }

  private static long functionAt(Vm vm, int number) {
    Arguments.require(vm, number >= 0, 1, "level must be non-negative");
    StackLevel level = StackLevel.at(vm.heap, vm.thread(), number);
    if (level == null) {
      throw Faults.badArgument(vm, 1, "invalid level");
    }
    if (level.isTailCall()) {
      throw vm.error("no function environment for tail call at level " + number);
    }
    return level.function();
  }

  private static int getMetatable(Vm vm) {
    long metatable = vm.heap.metatables().of(Arguments.any(vm, 1));
    long disguise = keptField(vm, metatable);
    return Results.value(vm, disguise == NIL ? metatable : disguise);
  }

  private static int setMetatable(Vm vm) {
    long table = Arguments.table(vm, 1);
    long metatable = Arguments.metatable(vm, 2);
    if (keptField(vm, Tables.metatable(vm.heap, table)) != NIL) {
      throw vm.error("cannot change a protected metatable");
    }
    Tables.setMetatable(vm.heap, table, metatable);
    return Results.value(vm, table);
  }

  /** The field of a metatable, which may be nil, whose name the running function keeps. */
  private static long keptField(Vm vm, long metatable) {
    return metatable == NIL ? NIL : Tables.get(vm.heap, metatable, kept(vm, 0));
  }

  private int print(Vm vm) {
    int count = vm.argumentCount();
    long toText = vm.operators.index(vm.globals(), kept(vm, 0));
    vm.push(toText);
    int slot = vm.top();
    for (int position = 1; position <= count; position++) {
      vm.push(toText);
      vm.push(vm.argument(position));
      vm.call(slot, 1);
      if (!Arguments.isText(vm.get(slot))) {
        throw vm.error("'tostring' must return a string to 'print'");
      }
      if (position > 1) {
        printByte(vm, '\t');
      }
      printString(vm, Arguments.string(vm, slot - vm.base() + 1));
      vm.pop();
    }
    printByte(vm, '\n');
    return 0;
  }

  /** Like the reference, this stops at a zero byte. */
  private void printString(Vm vm, long string) {
    byte[] bytes = Strings.bytes(vm.heap, string);
    int start = Strings.offset(vm.heap, string);
    int length =
        Bytes.indexOf(bytes, start, start + Strings.length(vm.heap, string), (byte) 0) - start;
    vm.charge(length / Bytes.BYTES_PER_STEP);
    try {
      host.output().write(bytes, start, length);
    } catch (SystemException e) {
      Results.raiseIfOfHost(vm, e);
    }
  }

  private void printByte(Vm vm, char character) {
    try {
      host.output().write((byte) character);
    } catch (SystemException e) {
      Results.raiseIfOfHost(vm, e);
    }
  }

  private static int rawSet(Vm vm) {
    long table = Arguments.table(vm, 1);
    long key = Arguments.any(vm, 2);
    long value = Arguments.any(vm, 3);
    if (!Tables.isValidKey(key)) {
      throw Faults.invalidKey(vm, key);
    }
    Tables.set(vm.heap, table, key, value);
    return Results.value(vm, table);
  }

  private static int select(Vm vm) {
    int count = vm.argumentCount() - 1;
    long first = vm.argument(1);
    if (Values.isString(first) && Texts.byteAt(vm, first, 0) == '#') {
      return Results.number(vm, count);
    }
    int index = Arguments.integer(vm, 1);
    Arguments.require(vm, index > 0 || (index < 0 && index >= -count), 1, "index out of range");
    return index < 0 ? -index : Math.max(count - index + 1, 0);
  }

  private static int toNumber(Vm vm) {
    int base = Arguments.integer(vm, 2, 10);
    long value = base == 10 ? Arguments.any(vm, 1) : Arguments.string(vm, 1);
    Arguments.require(vm, base >= 2 && base <= 36, 2, "base out of range");
    if (!Values.isString(value)) {
      return Results.value(vm, Values.isNumber(value) ? value : NIL);
    }
    byte[] bytes = Strings.bytes(vm.heap, value);
    int offset = Strings.offset(vm.heap, value);
    int length = Strings.length(vm.heap, value);
    vm.charge(length / Bytes.BYTES_PER_STEP);
    double number =
        base == 10
            ? NumberText.parse(bytes, offset, length)
            : NumberText.parseInBase(bytes, offset, length, base);
    return Results.value(vm, NumberText.failed(number) ? NIL : Values.number(number));
  }

  private static int toText(Vm vm) {
    long value = Arguments.any(vm, 1);
    long handler = keptField(vm, vm.heap.metatables().of(value));
    if (handler != NIL) {
      vm.push(handler);
      vm.push(value);
      vm.call(vm.top() - 2, 1);
      return 1;
    }
    if (Arguments.isText(value)) {
      return Results.value(vm, Arguments.string(vm, 1));
    }
    if (!Values.isReference(value)) {
      return Results.value(vm, kept(vm, value == Values.TRUE ? 1 : value == Values.FALSE ? 2 : 3));
    }
    int start = vm.buffer.size();
    Texts.append(vm, Values.type(value).luaName());
    Texts.append(vm, ": ");
    Texts.appendAddress(vm, value);
    return Results.value(vm, vm.buffer.finish(start));
  }

  private static int unpack(Vm vm) {
    Heap heap = vm.heap;
    long table = Arguments.table(vm, 1);
    int first = Arguments.integer(vm, 2, 1);
    int last = Arguments.isAbsent(vm, 3) ? Tables.length(heap, table) : Arguments.integer(vm, 3);
    if (first > last) {
      return 0;
    }
    int count = last - first + 1;
    if (count <= 0 || !vm.reserve(count)) {
      throw vm.error("too many results to unpack");
    }
    vm.charge(count / Bytes.BYTES_PER_STEP);
    for (int index = 0; index < count; index++) {
      vm.push(Tables.getIndex(heap, table, first + index));
    }
    return count;
  }

  private static int iterate(Vm vm, long start) {
    long table = Arguments.table(vm, 1);
    vm.push(kept(vm, 0));
    vm.push(table);
    vm.push(start);
    return 3;
  }

  /** The function keeps a weak set of the metatables that it has made. */
  private static int newProxy(Vm vm) {
    Heap heap = vm.heap;
    long model = vm.argument(1);
    long metatable = NIL;
    if (model == Values.TRUE) {
      metatable = Fields.pushTable(vm, 0, 0);
      Tables.set(heap, kept(vm, 0), metatable, Values.TRUE);
    } else if (Values.isTruthy(model)) {
      metatable = heap.metatables().of(model);
      boolean isProxy = metatable != NIL && Tables.get(heap, kept(vm, 0), metatable) != NIL;
      Arguments.require(vm, isProxy, 1, "boolean or proxy expected");
    }
    long proxy = Userdata.create(heap, "proxy", 0, Closures.environment(heap, vm.callee()));
    Userdata.setMetatable(heap, proxy, metatable);
    return Results.value(vm, proxy);
  }
}
