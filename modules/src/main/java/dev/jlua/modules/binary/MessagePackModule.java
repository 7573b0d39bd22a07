package dev.jlua.modules.binary;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.library.support.ArgumentCheck;
import dev.jlua.vm.library.support.FieldAccess;
import dev.jlua.vm.library.support.Library;
import dev.jlua.vm.library.support.ResultPusher;

/** The functions of {@code cmsgpack}. */
public final class MessagePackModule extends Library {
  private enum Function {
    pack,
    unpack,
    unpack_one,
    unpack_limit
  }

  private static final Function[] FUNCTIONS = Function.values();

  private MessagePackModule() {
    super("cmsgpack", FUNCTIONS);
  }

  public static Library create() {
    return new MessagePackModule();
  }

  @Override
  public void open(Vm vm) {
    long table = openTable(vm, FUNCTIONS.length);
    FieldAccess.set(vm, table, "_NAME", vm.string("cmsgpack"));
    FieldAccess.set(vm, table, "_VERSION", vm.string("lua-cmsgpack 0.4.0"));
  }

  @Override
  public int call(Vm vm, int id) {
    return switch (FUNCTIONS[id]) {
      case pack -> pack(vm);
      case unpack -> unpack(vm, 0, 0);
      case unpack_one -> unpack(vm, 1, ArgumentCheck.integer(vm, 2, 0));
      case unpack_limit ->
          unpack(vm, ArgumentCheck.integer(vm, 2), ArgumentCheck.integer(vm, 3, 0));
    };
  }

  private static int pack(Vm vm) {
    int count = vm.argumentCount();
    ArgumentCheck.require(vm, count > 0, 0, "MessagePack pack needs input.");
    int start = vm.buffer.size();
    MessagePackWriter writer = new MessagePackWriter(vm);
    for (int position = 1; position <= count; position++) {
      writer.write(vm.argument(position), 0);
    }
    return ResultPusher.value(vm, vm.buffer.finish(start));
  }

  /**
   * Returns where to go on, or -1, and then the values. With no limit and no offset, it returns
   * just all the values.
   */
  private static int unpack(Vm vm, int limit, int offset) {
    long data = ArgumentCheck.string(vm, 1);
    int length = Strings.length(vm.heap, data);
    if (offset < 0 || limit < 0) {
      // Redis words it so, with the length in place of the limit.
      throw vm.error(
          "Invalid request to unpack with offset of " + offset + " and limit of " + length + ".");
    }
    if (offset > length) {
      throw vm.error("Start offset " + offset + " greater than input length " + length + ".");
    }
    boolean takesAll = limit == 0 && offset == 0;
    int slot = vm.top();
    vm.push(NIL);
    MessagePackReader reader = new MessagePackReader(vm, data, offset);
    int count = 0;
    for (; reader.position() < length && (takesAll || count < limit); count++) {
      if (!vm.reserve(1)) {
        throw vm.error(
            "stack overflow (too many return values at once; use unpack_one or unpack_limit instead.)");
      }
      reader.read();
    }
    vm.set(slot, Values.number(reader.position() == length ? -1 : reader.position()));
    return takesAll ? count : count + 1;
  }
}
