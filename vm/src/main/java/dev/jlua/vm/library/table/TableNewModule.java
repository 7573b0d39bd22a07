package dev.jlua.vm.library.table;

import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.library.support.ArgumentCheck;
import dev.jlua.vm.library.support.FieldAccess;
import dev.jlua.vm.library.support.Library;
import dev.jlua.vm.library.support.ResultPusher;
import dev.jlua.vm.text.Bytes;

/** The {@code table.new} module. As in LuaJIT, it is one function, and also joins {@code table}. */
public final class TableNewModule extends Library {
  public TableNewModule() {
    super("table", new String[] {"new"});
  }

  @Override
  public void open(Vm vm) {
    long function = FieldAccess.get(vm, openTable(vm, 1), "new");
    vm.set(vm.top() - 1, function);
  }

  @Override
  public int call(Vm vm, int id) {
    int items = size(vm, 1);
    int fields = size(vm, 2);
    vm.charge((items + fields) / Bytes.BYTES_PER_STEP);
    return ResultPusher.value(vm, Tables.create(vm.heap, items, fields));
  }

  private static int size(Vm vm, int position) {
    double size = ArgumentCheck.number(vm, position);
    if (size > Tables.MAX_SIZE) {
      throw vm.error("table overflow");
    }
    return Math.max((int) size, 0);
  }
}
