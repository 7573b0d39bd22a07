package dev.jlua.vm.library.debug;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.interpreter.error.StackTrace;
import dev.jlua.vm.library.support.ArgumentCheck;
import dev.jlua.vm.library.support.LibraryText;
import dev.jlua.vm.library.support.ResultPusher;

/** {@code debug.traceback}. */
final class Traceback {
  private Traceback() {}

  static int build(Vm vm, LuaThread thread, int first) {
    int start = thread == vm.thread() ? 1 : 0;
    if (vm.toNumber(vm.argument(first + 1)) != NIL) {
      start = ArgumentCheck.integer(vm, first + 1);
      vm.pop();
    }
    int last = vm.argumentCount();
    if (last >= first && !ArgumentCheck.isText(vm.argument(first))) {
      return 1;
    }
    int textStart = vm.buffer.size();
    // The reference joins all its arguments, so a level that is no number is part of the message.
    for (int position = first; position <= last; position++) {
      long part = vm.argument(position);
      if (!ArgumentCheck.isText(part)) {
        throw vm.runtimeError("attempt to concatenate a " + Values.type(part).luaName() + " value");
      }
      vm.buffer.appendValue(part);
    }
    LibraryText.append(
        vm, (last >= first ? "\n" : "") + new StackTrace(vm.heap, thread, start).text());
    return ResultPusher.value(vm, vm.buffer.finish(textStart));
  }
}
