package dev.jlua.vm.library.debug;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.io.ByteStrings;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.Userdata;
import dev.jlua.vm.heap.function.Closures;
import dev.jlua.vm.heap.function.Threads;
import dev.jlua.vm.heap.function.Upvalues;
import dev.jlua.vm.heap.table.Metatables;
import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Faults;
import dev.jlua.vm.interpreter.Hooks;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.interpreter.error.StackLevel;
import dev.jlua.vm.library.io.FileInput;
import dev.jlua.vm.library.load.ChunkLoader;
import dev.jlua.vm.library.support.ArgumentCheck;
import dev.jlua.vm.library.support.FieldAccess;
import dev.jlua.vm.library.support.Library;
import dev.jlua.vm.library.support.ResultPusher;
import dev.jlua.vm.library.system.Host;
import dev.jlua.vm.library.system.SystemException;

/** The {@code debug} table. Several functions take a thread before their other arguments. */
public final class DebugLibrary extends Library implements Hooks.Listener {
  private static final int DEBUG = 0;
  private static final int GETFENV = 1;
  private static final int GETHOOK = 2;
  private static final int GETINFO = 3;
  private static final int GETLOCAL = 4;
  private static final int GETREGISTRY = 5;
  private static final int GETMETATABLE = 6;
  private static final int GETUPVALUE = 7;
  private static final int SETFENV = 8;
  private static final int SETHOOK = 9;
  private static final int SETLOCAL = 10;
  private static final int SETMETATABLE = 11;
  private static final int SETUPVALUE = 12;
  private static final int TRACEBACK = 13;

  private static final String[] NAMES = {
    "debug",
    "getfenv",
    "gethook",
    "getinfo",
    "getlocal",
    "getregistry",
    "getmetatable",
    "getupvalue",
    "setfenv",
    "sethook",
    "setlocal",
    "setmetatable",
    "setupvalue",
    "traceback"
  };

  /** The registry's table of hook functions by thread. */
  private static final String HOOKS = "_HOOKS";

  /** A mask's letters, in the order of the bits of {@link Hooks}. */
  private static final String EVENT_LETTERS = "crl";

  private final Host host;
  private final ChunkLoader loader;

  public DebugLibrary(Host host, ChunkLoader loader) {
    super("debug", NAMES);
    this.host = host;
    this.loader = loader;
  }

  @Override
  public void open(Vm vm) {
    openTable(vm, NAMES.length);
  }

  @Override
  public int call(Vm vm, int id) {
    boolean hasThread = Values.isThread(vm.argument(1));
    LuaThread thread = hasThread ? Threads.of(vm.heap, vm.argument(1)) : vm.thread();
    int first = hasThread ? 2 : 1;
    return switch (id) {
      case DEBUG -> converse(vm);
      case GETFENV -> ResultPusher.value(vm, environment(vm.heap, ArgumentCheck.any(vm, 1)));
      case GETHOOK -> getHook(vm, thread);
      case GETINFO -> FunctionInfo.describe(vm, thread, first);
      case GETLOCAL -> getLocal(vm, thread, first);
      case GETREGISTRY -> ResultPusher.value(vm, vm.registry());
      case GETMETATABLE -> ResultPusher.value(vm, Metatables.of(vm.heap, ArgumentCheck.any(vm, 1)));
      case GETUPVALUE, SETUPVALUE -> upvalue(vm, id == SETUPVALUE);
      case SETFENV -> setEnvironment(vm);
      case SETHOOK -> setHook(vm, thread, first);
      case SETLOCAL -> setLocal(vm, thread, first);
      case SETMETATABLE -> {
        Metatables.set(vm.heap, vm.argument(1), ArgumentCheck.metatable(vm, 2));
        yield ResultPusher.bool(vm, true);
      }
      case TRACEBACK -> Traceback.build(vm, thread, first);
      default -> throw unknown(id);
    };
  }

  @Override
  public void onEvent(Vm vm, String event, int line) {
    int slot = vm.top();
    if (Values.isFunction(pushHookFunction(vm, vm.thread()))) {
      vm.push(vm.name(event));
      vm.push(line < 0 ? NIL : Values.number(line));
      vm.call(slot, 0);
    }
    vm.setTop(slot);
  }

  private static long pushHookFunction(Vm vm, LuaThread thread) {
    long hooks = FieldAccess.get(vm, vm.registry(), HOOKS);
    long function = Values.isTable(hooks) ? Tables.get(vm.heap, hooks, thread.reference()) : NIL;
    vm.push(function);
    return function;
  }

  private static int getHook(Vm vm, LuaThread thread) {
    pushHookFunction(vm, thread);
    StringBuilder letters = new StringBuilder();
    for (int bit = 0; bit < EVENT_LETTERS.length(); bit++) {
      if ((vm.hooks.mask(thread) & (1 << bit)) != 0) {
        letters.append(EVENT_LETTERS.charAt(bit));
      }
    }
    return 1
        + ResultPusher.text(vm, letters.toString())
        + ResultPusher.number(vm, vm.hooks.count(thread));
  }

  private int setHook(Vm vm, LuaThread thread, int first) {
    long function = vm.argument(first);
    int mask = 0;
    int count = 0;
    if (function != NIL) {
      String letters = ArgumentCheck.text(vm, first + 1);
      ArgumentCheck.function(vm, first);
      count = ArgumentCheck.integer(vm, first + 2, 0);
      mask = count > 0 ? Hooks.ON_COUNT : 0;
      for (int bit = 0; bit < EVENT_LETTERS.length(); bit++) {
        mask |= letters.indexOf(EVENT_LETTERS.charAt(bit)) < 0 ? 0 : 1 << bit;
      }
    }
    long hooks = FieldAccess.get(vm, vm.registry(), HOOKS);
    if (!Values.isTable(hooks)) {
      hooks = FieldAccess.pushWeakTable(vm, "k");
      FieldAccess.set(vm, vm.registry(), HOOKS, hooks);
    }
    Tables.set(vm.heap, hooks, thread.reference(), function);
    vm.hooks.set(thread, this, mask, count);
    return 0;
  }

  private static long environment(Heap heap, long value) {
    if (Values.isFunction(value)) {
      return Closures.environment(heap, value);
    }
    if (hasOwnEnvironment(heap, value)) {
      return Userdata.environment(heap, value);
    }
    return Values.isThread(value) ? Threads.globals(heap, Threads.of(heap, value)) : NIL;
  }

  private static boolean hasOwnEnvironment(Heap heap, long value) {
    return Values.isUserdata(value) && !(Userdata.payload(heap, value) instanceof Userdata.Sealed);
  }

  private static int setEnvironment(Vm vm) {
    Heap heap = vm.heap;
    long environment = ArgumentCheck.table(vm, 2);
    long value = vm.argument(1);
    if (Values.isFunction(value)) {
      Closures.setEnvironment(heap, value, environment);
    } else if (hasOwnEnvironment(heap, value)) {
      Userdata.setEnvironment(heap, value, environment);
    } else if (Values.isThread(value)) {
      Threads.setGlobals(heap, Threads.of(heap, value), environment);
    } else {
      throw vm.error("'setfenv' cannot change environment of given object");
    }
    return ResultPusher.value(vm, value);
  }

  private static StackLevel level(Vm vm, LuaThread thread, int position) {
    StackLevel level = StackLevel.at(vm.heap, thread, ArgumentCheck.integer(vm, position));
    if (level == null) {
      throw Faults.badArgument(vm, position, "level out of range");
    }
    return level;
  }

  private static int getLocal(Vm vm, LuaThread thread, int first) {
    StackLevel level = level(vm, thread, first);
    int number = ArgumentCheck.integer(vm, first + 1);
    String name = level.localName(number);
    return name == null
        ? ResultPusher.value(vm, NIL)
        : ResultPusher.text(vm, name) + ResultPusher.value(vm, level.local(number));
  }

  private static int setLocal(Vm vm, LuaThread thread, int first) {
    StackLevel level = level(vm, thread, first);
    long value = ArgumentCheck.any(vm, first + 2);
    int number = ArgumentCheck.integer(vm, first + 1);
    String name = level.localName(number);
    // A native function relies on its slots to keep the objects that it is using alive.
    if (name != null && level.proto() != null) {
      level.setLocal(number, value);
      thread.tracedSlots = 0;
      vm.variablesChanged();
    }
    return ResultPusher.text(vm, name);
  }

  private static int upvalue(Vm vm, boolean sets) {
    Heap heap = vm.heap;
    long value = sets ? ArgumentCheck.any(vm, 3) : NIL;
    int number = ArgumentCheck.integer(vm, 2);
    long function = ArgumentCheck.function(vm, 1);
    if (!Values.isClosure(function)) {
      return 0;
    }
    byte[][] names = Closures.proto(heap, function).prototype.upvalueNames();
    if (number < 1 || number > Math.min(names.length, Closures.upvalueCount(heap, function))) {
      return 0;
    }
    vm.push(Strings.create(heap, names[number - 1]));
    long upvalue = Closures.upvalue(heap, function, number - 1);
    if (!sets) {
      return 1 + ResultPusher.value(vm, Upvalues.get(heap, upvalue));
    }
    Upvalues.set(heap, upvalue, value);
    vm.variablesChanged();
    return 1;
  }

  /** {@code debug.debug}: runs each line of standard input until one says "cont". */
  private int converse(Vm vm) {
    int slot = vm.top();
    try {
      while (true) {
        host.error().write("lua_debug> ");
        long line = FileInput.line(vm, host.input());
        String command = line == NIL ? "cont" : Strings.toText(vm.heap, line);
        if (command.equals("cont")) {
          return 0;
        }
        if (!loader.load(ByteStrings.toArray(command), "=(debug command)")
            || vm.protectedCall(slot, 0, Vm.NO_HANDLER) != null) {
          long error = vm.get(slot);
          host.error()
              .write(
                  ArgumentCheck.isText(error)
                      ? ArgumentCheck.toText(vm, error) + "\n"
                      : "(error object is not a string)\n");
        }
        vm.setTop(slot);
      }
    } catch (SystemException e) {
      ResultPusher.raiseIfOfHost(vm, host, e);
      return 0;
    }
  }
}
