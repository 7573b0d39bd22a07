package dev.jlua.vm.library.later;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.function.Closures;
import dev.jlua.vm.heap.function.Threads;
import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Faults;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.library.load.ChunkLoader;
import dev.jlua.vm.library.support.ArgumentCheck;
import dev.jlua.vm.library.support.FieldAccess;
import dev.jlua.vm.library.support.Library;
import dev.jlua.vm.library.support.ResultPusher;
import dev.jlua.vm.text.Bytes;

/** The extended dialect's additions to the globals, {@code table} and {@code coroutine}. */
public final class LaterFunctions extends Library {
  private static final int RAWLEN = 0;
  private static final int LOAD = 1;
  private static final int LOADFILE = 2;
  private static final int PACK = 3;
  private static final int MOVE = 4;
  private static final int ISYIELDABLE = 5;
  private static final String[] NAMES = {
    "rawlen", "load", "loadfile", "pack", "move", "isyieldable"
  };

  private final ChunkLoader loader;

  public LaterFunctions(ChunkLoader loader) {
    super("_G", NAMES);
    this.loader = loader;
  }

  @Override
  public void open(Vm vm) {
    long globals = vm.globals();
    boolean readsFiles = FieldAccess.get(vm, globals, NAMES[LOADFILE]) != NIL;
    defineAll(vm, globals, RAWLEN, readsFiles ? PACK : LOADFILE);
    long table = FieldAccess.get(vm, globals, "table");
    defineAll(vm, table, PACK, ISYIELDABLE);
    FieldAccess.set(vm, table, "unpack", FieldAccess.get(vm, globals, "unpack"));
    defineAll(vm, FieldAccess.get(vm, globals, "coroutine"), ISYIELDABLE, NAMES.length);
    vm.push(globals);
  }

  @Override
  public String nameOf(int id) {
    return (id < PACK ? "" : id < ISYIELDABLE ? "table." : "coroutine.") + NAMES[id];
  }

  @Override
  public int call(Vm vm, int id) {
    return switch (id) {
      case RAWLEN -> rawLength(vm);
      case LOAD -> load(vm);
      case LOADFILE -> loadFile(vm);
      case PACK -> pack(vm);
      case MOVE -> move(vm);
      case ISYIELDABLE -> isYieldable(vm);
      default -> throw unknown(id);
    };
  }

  private static int rawLength(Vm vm) {
    long value = vm.argument(1);
    if (!Values.isTable(value) && !Values.isString(value)) {
      throw Faults.wrongArgumentType(vm, 1, "table or string");
    }
    return ResultPusher.number(
        vm, Values.isTable(value) ? Tables.length(vm.heap, value) : Strings.length(vm.heap, value));
  }

  private int load(Vm vm) {
    String mode = ArgumentCheck.text(vm, 3, ChunkLoader.ANY_MODE);
    long environment = environment(vm, 4);
    if (!ArgumentCheck.isText(vm.argument(1))) {
      String name = ArgumentCheck.text(vm, 2, "=(load)");
      return loaded(vm, loader.loadPieces(ArgumentCheck.function(vm, 1), name, mode), environment);
    }
    String name = ArgumentCheck.text(vm, ArgumentCheck.isAbsent(vm, 2) ? 1 : 2);
    return loaded(
        vm,
        loader.load(Strings.toBytes(vm.heap, ArgumentCheck.string(vm, 1)), name, mode),
        environment);
  }

  private int loadFile(Vm vm) {
    String name = ArgumentCheck.isAbsent(vm, 1) ? null : ArgumentCheck.text(vm, 1);
    String mode = ArgumentCheck.text(vm, 2, ChunkLoader.ANY_MODE);
    long environment = environment(vm, 3);
    return loaded(vm, loader.loadFile(name, mode), environment);
  }

  private static long environment(Vm vm, int position) {
    return ArgumentCheck.isAbsent(vm, position) ? NIL : ArgumentCheck.table(vm, position);
  }

  private static int loaded(Vm vm, boolean succeeded, long environment) {
    if (succeeded && environment != NIL) {
      Closures.setEnvironment(vm.heap, vm.get(vm.top() - 1), environment);
    }
    return ResultPusher.topOrFailure(vm, succeeded);
  }

  private static int pack(Vm vm) {
    int count = vm.argumentCount();
    vm.charge(count / Bytes.BYTES_PER_STEP);
    long table = FieldAccess.pushTable(vm, count, 1);
    for (int position = 1; position <= count; position++) {
      Tables.setIndex(vm.heap, table, position, vm.argument(position));
    }
    FieldAccess.set(vm, table, "n", Values.number(count));
    return 1;
  }

  private static int move(Vm vm) {
    long first = ArgumentCheck.whole(vm, 2);
    long last = ArgumentCheck.whole(vm, 3);
    long to = ArgumentCheck.whole(vm, 4);
    long source = ArgumentCheck.table(vm, 1);
    long target = ArgumentCheck.isAbsent(vm, 5) ? source : ArgumentCheck.table(vm, 5);
    long count = last < first ? 0 : last - first + 1;
    ArgumentCheck.require(vm, last < first || count > 0, 3, "too many elements to move");
    ArgumentCheck.require(
        vm, count == 0 || to <= Long.MAX_VALUE - count + 1, 4, "destination wrap around");
    boolean goesBackwards = source == target && to > first && to <= last;
    for (long done = 0; done < count; done++) {
      long step = goesBackwards ? count - 1 - done : done;
      vm.charge(1);
      vm.push(vm.operators.index(source, Values.number((double) (first + step))));
      vm.operators.assign(target, Values.number((double) (to + step)), vm.get(vm.top() - 1));
      vm.pop();
    }
    return ResultPusher.value(vm, target);
  }

  private static int isYieldable(Vm vm) {
    if (vm.argumentCount() == 0) {
      return ResultPusher.bool(vm, vm.coroutines.canSuspend());
    }
    if (!Values.isThread(vm.argument(1))) {
      throw Faults.wrongArgumentType(vm, 1, "thread");
    }
    LuaThread thread = Threads.of(vm.heap, vm.argument(1));
    return ResultPusher.bool(vm, thread != vm.mainThread() && thread.javaCallDepth == 0);
  }
}
