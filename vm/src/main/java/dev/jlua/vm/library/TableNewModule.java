package dev.jlua.vm.library;

import dev.jlua.vm.heap.Tables;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.text.Bytes;

/** The {@code table.new} module. As in LuaJIT, it is one function, and also joins {@code table}. */
final class TableNewModule extends Library {
  TableNewModule() {
    super("table", new String[] {"new"});
  }

  @Override
  public void open(Vm vm) {
    long function = Fields.get(vm, openTable(vm, 1), "new");
    vm.set(vm.top() - 1, function);
  }

  @Override
  protected int call(Vm vm, int id) {
    int items = size(vm, 1);
    int fields = size(vm, 2);
    vm.charge((items + fields) / Bytes.BYTES_PER_STEP);
    return Results.value(vm, Tables.create(vm.heap, items, fields));
  }

  private static int size(Vm vm, int position) {
    double size = Arguments.number(vm, position);
    if (size > Tables.MAX_SIZE) {
      throw vm.error("table overflow");
    }
    return Math.max((int) size, 0);
  }
}
