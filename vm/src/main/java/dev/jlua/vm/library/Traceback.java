package dev.jlua.vm.library;

import static dev.jlua.vm.heap.Values.NIL;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.Proto;
import dev.jlua.vm.heap.Values;
import dev.jlua.vm.interpreter.StackLevel;
import dev.jlua.vm.interpreter.VariableName;
import dev.jlua.vm.interpreter.Vm;

/** {@code debug.traceback}. */
public final class Traceback {
  /** A long traceback shows the levels below this number, and then only the last few. */
  private static final int FIRST_HIDDEN = 12;

  private static final int SHOWN_AT_END = 10;

  /** Each negative level reads as a tail call. This keeps a silly start from listing billions. */
  private static final int LOWEST_LEVEL = -1000;

  private Traceback() {}

  /** The traceback of a thread from some level on, as a byte string. It needs no heap memory. */
  public static String of(Heap heap, LuaThread thread, int start) {
    StringBuilder text = new StringBuilder("stack traceback:");
    int count = StackLevel.count(thread);
    int firstHidden = Math.max(start, FIRST_HIDDEN);
    for (int number = Math.max(start, LOWEST_LEVEL); number < count; number++) {
      if (number == firstHidden && count - number > SHOWN_AT_END + 1) {
        text.append("\n\t...");
        number = count - SHOWN_AT_END;
      }
      StackLevel level = StackLevel.at(heap, thread, number);
      if (level != null) {
        text.append("\n\t").append(describe(level));
      }
    }
    return text.toString();
  }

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
    Texts.append(vm, (last >= first ? "\n" : "") + of(vm.heap, thread, start));
    return Results.value(vm, vm.buffer.finish(textStart));
  }

  private static String describe(StackLevel level) {
    if (level.isTailCall()) {
      return "(tail call): ?";
    }
    Proto proto = level.proto();
    String source = proto == null ? "[C]" : StackLevel.shortSource(proto);
    String place = level.currentLine() > 0 ? source + ":" + level.currentLine() : source;
    VariableName name = level.name();
    if (name != null) {
      return place + ": in function '" + name.name() + "'";
    }
    if (proto == null) {
      return place + ": ?";
    }
    int line = proto.prototype.lineDefined();
    return place + (line == 0 ? ": in main chunk" : ": in function <" + source + ":" + line + ">");
  }
}
