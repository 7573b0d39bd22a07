package dev.jlua.vm.library;

import static dev.jlua.vm.heap.Values.NIL;

import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.Values;
import dev.jlua.vm.interpreter.StackTrace;
import dev.jlua.vm.interpreter.Vm;

/** {@code debug.traceback}. */
final class Traceback {
  private Traceback() {}

  static int build(Vm vm, LuaThread thread, int first) {
    int start = thread == vm.thread() ? 1 : 0;
    if (vm.toNumber(vm.argument(first + 1)) != NIL) {
      start = Arguments.integer(vm, first + 1);
      vm.pop();
    }
    int last = vm.argumentCount();
    if (last >= first && !Arguments.isText(vm.argument(first))) {
      return 1;
    }
    int textStart = vm.buffer.size();
    // The reference joins all its arguments, so a level that is no number is part of the message.
    for (int position = first; position <= last; position++) {
      long part = vm.argument(position);
      if (!Arguments.isText(part)) {
        throw vm.runtimeError("attempt to concatenate a " + Values.type(part).luaName() + " value");
      }
      vm.buffer.appendValue(part);
    }
    Texts.append(vm, (last >= first ? "\n" : "") + new StackTrace(vm.heap, thread, start).text());
    return Results.value(vm, vm.buffer.finish(textStart));
  }
}
