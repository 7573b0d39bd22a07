package dev.jlua.vm.library.base;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.function.Threads;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Coroutines;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.library.support.ArgumentCheck;
import dev.jlua.vm.library.support.Library;
import dev.jlua.vm.library.support.LibraryText;
import dev.jlua.vm.library.support.ResultPusher;

/** The {@code coroutine} table. */
public final class CoroutineLibrary extends Library {
  private static final int CREATE = 0;
  private static final int RESUME = 1;
  private static final int RUNNING = 2;
  private static final int STATUS = 3;
  private static final int WRAP = 4;
  private static final int YIELD = 5;
  private static final int WRAPPED = 6;

  private static final String[] NAMES = {
    "create", "resume", "running", "status", "wrap", "yield", "wrapped"
  };

  /** In the order of {@link LuaThread.Status}. */
  private static final String[] STATUS_NAMES = {"suspended", "running", "normal", "dead"};

  /** How many values a library function's frame holds in the reference. */
  private static final int MAX_VALUES = 8000;

  public CoroutineLibrary() {
    super("coroutine", NAMES);
  }

  @Override
  public void open(Vm vm) {
    openTable(vm, WRAPPED);
  }

  @Override
  protected long newFunction(Vm vm, int id) {
    return id == STATUS ? newFunctionKeeping(vm, id, STATUS_NAMES) : super.newFunction(vm, id);
  }

  @Override
  public int call(Vm vm, int id) {
    return switch (id) {
      case CREATE -> ResultPusher.value(vm, create(vm));
      case RESUME -> resume(vm);
      case RUNNING ->
          ResultPusher.value(vm, vm.thread() == vm.mainThread() ? NIL : vm.thread().reference());
      case STATUS -> ResultPusher.value(vm, kept(vm, coroutine(vm).status().ordinal()));
      case WRAP -> ResultPusher.value(vm, newFunctionKeeping(vm, WRAPPED, create(vm)));
      case YIELD -> vm.coroutines.suspend(vm.argumentCount());
      case WRAPPED -> resumeWrapped(vm);
      default -> throw unknown(id);
    };
  }

  private static long create(Vm vm) {
    ArgumentCheck.require(vm, Values.isClosure(vm.argument(1)), 1, "Lua function expected");
    return vm.coroutines.create(vm.argument(1));
  }

  private static LuaThread coroutine(Vm vm) {
    ArgumentCheck.require(vm, Values.isThread(vm.argument(1)), 1, "coroutine expected");
    return Threads.of(vm.heap, vm.argument(1));
  }

  private static int resume(Vm vm) {
    int count = run(vm, coroutine(vm), vm.argumentCount() - 1);
    // What came back lies just above the coroutine, whose slot takes the first result.
    vm.set(vm.base(), Values.bool(count != Coroutines.FAILED));
    return vm.argumentCount();
  }

  private static int resumeWrapped(Vm vm) {
    int count = run(vm, Threads.of(vm.heap, kept(vm, 0)), vm.argumentCount());
    if (count != Coroutines.FAILED) {
      return count;
    }
    long error = vm.argument(1);
    throw vm.raise(ArgumentCheck.isText(error) ? LibraryText.placed(vm, 1, error) : error);
  }

  /** Replaces the arguments on top of the stack by the coroutine's results or its error. */
  private static int run(Vm vm, LuaThread coroutine, int argumentCount) {
    // A coroutine that has not started still holds its function.
    boolean isNew = coroutine.isSuspended() && coroutine.depth() == 1;
    if (argumentCount + (isNew ? 1 : 0) > MAX_VALUES) {
      throw vm.error("too many arguments to resume");
    }
    if (coroutine.isSuspended()) {
      int count = vm.coroutines.resume(coroutine, argumentCount);
      if (vm.argumentCount() >= MAX_VALUES) {
        throw vm.error("too many results to resume");
      }
      return count;
    }
    vm.setTop(vm.top() - argumentCount);
    vm.push(
        vm.string("cannot resume " + STATUS_NAMES[coroutine.status().ordinal()] + " coroutine"));
    return Coroutines.FAILED;
  }
}
