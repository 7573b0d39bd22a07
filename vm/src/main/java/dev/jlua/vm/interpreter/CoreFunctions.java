package dev.jlua.vm.interpreter;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.table.TableTraversal;
import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.heap.value.Values;

/** The standard functions that are part of the machine: it runs their frames or loops itself. */
public final class CoreFunctions extends NativeLibrary {
  public static final int PCALL = 0;
  public static final int XPCALL = 1;
  public static final int NEXT = 2;

  /** The iterator that {@code ipairs} returns. */
  public static final int IPAIRS_STEP = 3;

  private static final String[] NAMES = {"pcall", "xpcall", "next", "ipairs iterator"};

  CoreFunctions() {}

  @Override
  public int call(Vm vm, int id) {
    return switch (id) {
      case PCALL -> pcall(vm);
      case XPCALL -> xpcall(vm);
      case NEXT -> next(vm);
      default -> ipairsStep(vm);
    };
  }

  @Override
  public String nameOf(int id) {
    return NAMES[id];
  }

  private static int pcall(Vm vm) {
    if (vm.argumentCount() < 1) {
      throw Faults.badArgument(vm, 1, "value expected");
    }
    return vm.errors.protect(false);
  }

  private static int xpcall(Vm vm) {
    if (vm.argumentCount() < 2) {
      throw Faults.badArgument(vm, 2, "value expected");
    }
    long function = vm.argument(1);
    vm.set(vm.base, vm.argument(2));
    vm.set(vm.base + 1, function);
    if (!vm.isExtended()) {
      vm.setTop(vm.base + 2);
    }
    return vm.errors.protect(true);
  }

  private static int next(Vm vm) {
    Heap heap = vm.heap;
    long table = tableArgument(vm);
    int position = TableTraversal.next(heap, table, vm.argument(2));
    if (position == TableTraversal.INVALID_KEY) {
      throw vm.runtimeError("invalid key to 'next'");
    }
    if (position == TableTraversal.END) {
      vm.push(NIL);
      return 1;
    }
    return pushPair(
        vm,
        TableTraversal.keyAt(heap, table, position),
        TableTraversal.valueAt(heap, table, position));
  }

  private static int ipairsStep(Vm vm) {
    long previous = vm.toNumber(vm.argument(2));
    if (previous == NIL) {
      throw Faults.wrongArgumentType(vm, 2, "number");
    }
    int index = (int) (long) Values.toDouble(previous) + 1;
    long value = Tables.getIndex(vm.heap, tableArgument(vm), index);
    return value == NIL ? 0 : pushPair(vm, Values.number(index), value);
  }

  /** The table may be weak, so both go on the stack before it can grow. */
  private static int pushPair(Vm vm, long key, long value) {
    vm.push(key, value);
    return 2;
  }

  private static long tableArgument(Vm vm) {
    if (!Values.isTable(vm.argument(1))) {
      throw Faults.wrongArgumentType(vm, 1, "table");
    }
    return vm.argument(1);
  }
}
