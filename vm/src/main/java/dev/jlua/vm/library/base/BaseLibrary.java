package dev.jlua.vm.library.base;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.RawEquality;
import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.Userdata;
import dev.jlua.vm.heap.function.Closures;
import dev.jlua.vm.heap.function.Threads;
import dev.jlua.vm.heap.table.Metatables;
import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.heap.value.LuaType;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.CoreFunctions;
import dev.jlua.vm.interpreter.Extension;
import dev.jlua.vm.interpreter.Faults;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.interpreter.error.StackLevel;
import dev.jlua.vm.library.collector.CollectorControl;
import dev.jlua.vm.library.load.ChunkLoader;
import dev.jlua.vm.library.support.ArgumentCheck;
import dev.jlua.vm.library.support.FieldAccess;
import dev.jlua.vm.library.support.Library;
import dev.jlua.vm.library.support.LibraryText;
import dev.jlua.vm.library.support.ResultPusher;
import dev.jlua.vm.library.system.Host;
import dev.jlua.vm.library.system.SystemException;
import dev.jlua.vm.text.Bytes;
import dev.jlua.vm.text.NumberText;
import org.jspecify.annotations.Nullable;

/** The global functions. {@code next}, {@code pcall} and {@code xpcall} are the VM's own. */
public final class BaseLibrary extends Library {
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

  public BaseLibrary(Host host, ChunkLoader loader) {
    super("_G", NAMES);
    this.host = host;
    this.loader = loader;
  }

  @Override
  public void open(Vm vm) {
    FieldAccess.set(vm, vm.globals(), "_G", vm.globals());
    long globals = openTable(vm, IPAIRS);
    FieldAccess.set(vm, globals, "_VERSION", vm.string("Lua 5.1"));
    defineAll(vm, globals, IPAIRS, NAMES.length);
    if (vm.has(Extension.PAIRS)) {
      new PairsMetamethods().open(vm);
      vm.pop();
    }
  }

  @Override
  public String nameOf(int id) {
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
      case NEWPROXY -> newFunctionKeeping(vm, id, NIL);
      default -> super.newFunction(vm, id);
    };
  }

  @Override
  public int call(Vm vm, int id) {
    return switch (id) {
      case ASSERT -> check(vm);
      case COLLECTGARBAGE -> CollectorControl.collectGarbage(vm);
      case DOFILE -> doFile(vm);
      case ERROR -> error(vm);
      case GCINFO -> ResultPusher.number(vm, (double) (vm.heap.bytesInUse() >> 10));
      case GETFENV -> getEnvironment(vm);
      case GETMETATABLE -> getMetatable(vm);
      case LOADFILE -> ResultPusher.topOrFailure(vm, loader.loadFile(fileName(vm)));
      case LOAD -> load(vm);
      case LOADSTRING -> loadString(vm);
      case PRINT -> print(vm);
      case RAWEQUAL ->
          ResultPusher.bool(
              vm, RawEquality.holds(vm.heap, ArgumentCheck.any(vm, 1), ArgumentCheck.any(vm, 2)));
      case RAWGET ->
          ResultPusher.value(
              vm, Tables.get(vm.heap, ArgumentCheck.table(vm, 1), ArgumentCheck.any(vm, 2)));
      case RAWSET -> rawSet(vm);
      case SELECT -> select(vm);
      case SETFENV -> setEnvironment(vm);
      case SETMETATABLE -> setMetatable(vm);
      case TONUMBER -> toNumber(vm);
      case TOSTRING -> toText(vm);
      case TYPE ->
          ResultPusher.value(vm, kept(vm, Values.type(ArgumentCheck.any(vm, 1)).ordinal()));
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
    if (!Values.isTruthy(ArgumentCheck.any(vm, 1))) {
      String message = ArgumentCheck.text(vm, 2, "assertion failed!");
      return vm.fail(vm.string(StackLevel.where(vm.heap, vm.thread(), 1) + message));
    }
    return vm.argumentCount();
  }

  private static int error(Vm vm) {
    int level = ArgumentCheck.integer(vm, 2, 1);
    long value = vm.argument(1);
    return vm.fail(
        level > 0 && ArgumentCheck.isText(value) ? LibraryText.placed(vm, level, value) : value);
  }

  private static @Nullable String fileName(Vm vm) {
    return ArgumentCheck.isAbsent(vm, 1) ? null : ArgumentCheck.text(vm, 1);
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
    String chunkName = ArgumentCheck.text(vm, 2, "=(load)");
    return ResultPusher.topOrFailure(
        vm, loader.loadPieces(ArgumentCheck.function(vm, 1), chunkName, ChunkLoader.ANY_MODE));
  }

  private int loadString(Vm vm) {
    long source = ArgumentCheck.string(vm, 1);
    String chunkName = ArgumentCheck.text(vm, ArgumentCheck.isAbsent(vm, 2) ? 1 : 2);
    return ResultPusher.topOrFailure(vm, loader.load(Strings.toBytes(vm.heap, source), chunkName));
  }

  private static int getEnvironment(Vm vm) {
    long function = ArgumentCheck.isAbsent(vm, 1) ? functionAt(vm, 1) : chosenFunction(vm);
    return ResultPusher.value(
        vm, Values.isClosure(function) ? Closures.environment(vm.heap, function) : vm.globals());
  }

  private static int setEnvironment(Vm vm) {
    long environment = ArgumentCheck.table(vm, 2);
    long function = chosenFunction(vm);
    if (Values.toDouble(vm.toNumber(vm.argument(1))) == 0) {
      Threads.setGlobals(vm.heap, vm.thread(), environment);
      return 0;
    }
    if (!Values.isClosure(function)) {
      throw vm.error("'setfenv' cannot change environment of given object");
    }
    Closures.setEnvironment(vm.heap, function, environment);
    return ResultPusher.value(vm, function);
  }

  private static long chosenFunction(Vm vm) {
    return Values.isFunction(vm.argument(1))
        ? vm.argument(1)
        : functionAt(vm, ArgumentCheck.integer(vm, 1));
  }

  private static long functionAt(Vm vm, int number) {
    ArgumentCheck.require(vm, number >= 0, 1, "level must be non-negative");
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
    long metatable = Metatables.of(vm.heap, ArgumentCheck.any(vm, 1));
    long disguise = keptField(vm, metatable);
    return ResultPusher.value(vm, disguise == NIL ? metatable : disguise);
  }

  private static int setMetatable(Vm vm) {
    long table = ArgumentCheck.table(vm, 1);
    long metatable = ArgumentCheck.metatable(vm, 2);
    if (keptField(vm, Tables.metatable(vm.heap, table)) != NIL) {
      throw vm.error("cannot change a protected metatable");
    }
    Tables.setMetatable(vm.heap, table, metatable);
    return ResultPusher.value(vm, table);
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
      if (!ArgumentCheck.isText(vm.get(slot))) {
        throw vm.error("'tostring' must return a string to 'print'");
      }
      if (position > 1) {
        printByte(vm, '\t');
      }
      printString(vm, ArgumentCheck.string(vm, slot - vm.base() + 1));
      vm.pop();
    }
    printByte(vm, '\n');
    return 0;
  }

  /** Like the reference, this stops at a zero byte. */
  private void printString(Vm vm, long string) {
    byte[] bytes = Strings.bytes(vm.heap, string);
    int start = Strings.offset(vm.heap, string);
    int length = LibraryText.zeroFrom(vm, string, 0);
    vm.charge(length / Bytes.BYTES_PER_STEP);
    try {
      host.output().write(bytes, start, length);
    } catch (SystemException e) {
      ResultPusher.raiseIfOfHost(vm, host, e);
    }
  }

  private void printByte(Vm vm, char character) {
    try {
      host.output().write((byte) character);
    } catch (SystemException e) {
      ResultPusher.raiseIfOfHost(vm, host, e);
    }
  }

  private static int rawSet(Vm vm) {
    long table = ArgumentCheck.table(vm, 1);
    long key = ArgumentCheck.any(vm, 2);
    long value = ArgumentCheck.any(vm, 3);
    if (!Tables.isValidKey(key)) {
      throw Faults.invalidKey(vm, key);
    }
    Tables.set(vm.heap, table, key, value);
    return ResultPusher.value(vm, table);
  }

  private static int select(Vm vm) {
    int count = vm.argumentCount() - 1;
    long first = vm.argument(1);
    if (Values.isString(first) && LibraryText.byteAt(vm, first, 0) == '#') {
      return ResultPusher.number(vm, count);
    }
    int index = ArgumentCheck.integer(vm, 1);
    ArgumentCheck.require(vm, index > 0 || (index < 0 && index >= -count), 1, "index out of range");
    return index < 0 ? -index : Math.max(count - index + 1, 0);
  }

  private static int toNumber(Vm vm) {
    int base = ArgumentCheck.integer(vm, 2, 10);
    long value = base == 10 ? ArgumentCheck.any(vm, 1) : ArgumentCheck.string(vm, 1);
    ArgumentCheck.require(vm, base >= 2 && base <= 36, 2, "base out of range");
    if (!Values.isString(value)) {
      return ResultPusher.value(vm, Values.isNumber(value) ? value : NIL);
    }
    byte[] bytes = Strings.bytes(vm.heap, value);
    int offset = Strings.offset(vm.heap, value);
    int length = Strings.length(vm.heap, value);
    vm.charge(length / Bytes.BYTES_PER_STEP);
    double number =
        base == 10
            ? NumberText.parse(bytes, offset, length)
            : NumberText.parseInBase(bytes, offset, length, base);
    return ResultPusher.value(vm, NumberText.failed(number) ? NIL : Values.number(number));
  }

  private static int toText(Vm vm) {
    long value = ArgumentCheck.any(vm, 1);
    long handler = keptField(vm, Metatables.of(vm.heap, value));
    if (handler != NIL) {
      vm.push(handler);
      vm.push(value);
      vm.call(vm.top() - 2, 1);
      return 1;
    }
    if (ArgumentCheck.isText(value)) {
      return ResultPusher.value(vm, ArgumentCheck.string(vm, 1));
    }
    if (!Values.isReference(value)) {
      return ResultPusher.value(
          vm, kept(vm, value == Values.TRUE ? 1 : value == Values.FALSE ? 2 : 3));
    }
    int start = vm.buffer.size();
    LibraryText.append(vm, Values.type(value).luaName());
    LibraryText.append(vm, ": ");
    LibraryText.appendAddress(vm, value);
    return ResultPusher.value(vm, vm.buffer.finish(start));
  }

  private static int unpack(Vm vm) {
    Heap heap = vm.heap;
    long table = ArgumentCheck.table(vm, 1);
    int first = ArgumentCheck.integer(vm, 2, 1);
    int last =
        ArgumentCheck.isAbsent(vm, 3) ? Tables.length(heap, table) : ArgumentCheck.integer(vm, 3);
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
    long table = ArgumentCheck.table(vm, 1);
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
      if (kept(vm, 0) == NIL) {
        // Not sooner, since a weak table makes optimized code hand over once in each collection.
        Closures.setUpvalue(heap, vm.callee(), 0, FieldAccess.pushWeakTable(vm, "kv"));
      }
      metatable = FieldAccess.pushTable(vm, 0, 0);
      Tables.set(heap, kept(vm, 0), metatable, Values.TRUE);
    } else if (Values.isTruthy(model)) {
      metatable = Metatables.of(heap, model);
      boolean isProxy =
          metatable != NIL && kept(vm, 0) != NIL && Tables.get(heap, kept(vm, 0), metatable) != NIL;
      ArgumentCheck.require(vm, isProxy, 1, "boolean or proxy expected");
    }
    long proxy = Userdata.create(heap, "proxy", 0, Closures.environment(heap, vm.callee()));
    Userdata.setMetatable(heap, proxy, metatable);
    return ResultPusher.value(vm, proxy);
  }
}
