package dev.jlua.vm.library.debug;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.chunk.Prototype;
import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.Proto;
import dev.jlua.vm.heap.function.Closures;
import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.interpreter.error.StackLevel;
import dev.jlua.vm.interpreter.error.VariableName;
import dev.jlua.vm.library.support.ArgumentCheck;
import dev.jlua.vm.library.support.FieldAccess;
import dev.jlua.vm.library.support.Library;
import dev.jlua.vm.library.support.ResultPusher;
import org.jspecify.annotations.Nullable;

/** {@code debug.getinfo}: the table that describes a function or a level of the stack. */
final class FunctionInfo {
  private static final String OPTIONS = "SlunLf";

  private final Vm vm;
  private final long table;

  /** Nil for a tail call, which has left nothing to describe. */
  private final long function;

  private final @Nullable StackLevel level;
  private final @Nullable Proto proto;

  private FunctionInfo(Vm vm, long function, @Nullable StackLevel level) {
    this.vm = vm;
    this.function = function;
    this.level = level;
    this.proto = Values.isClosure(function) ? Closures.proto(vm.heap, function) : null;
    this.table = FieldAccess.pushTable(vm, 0, 2);
  }

  static int describe(Vm vm, LuaThread thread, int first) {
    String options = ArgumentCheck.text(vm, first + 1, "flnSu");
    long function = vm.argument(first);
    StackLevel level = null;
    if (vm.toNumber(function) != NIL) {
      level = StackLevel.at(vm.heap, thread, ArgumentCheck.integer(vm, first));
      if (level == null) {
        return ResultPusher.value(vm, NIL);
      }
      function = level.function();
    } else {
      ArgumentCheck.require(vm, Values.isFunction(function), first, "function or level expected");
    }
    for (int at = 0; function != NIL && at < options.length(); at++) {
      ArgumentCheck.require(
          vm, OPTIONS.indexOf(options.charAt(at)) >= 0, first + 1, "invalid option");
    }
    FunctionInfo info = new FunctionInfo(vm, function, level);
    for (int at = 0; at < OPTIONS.length(); at++) {
      if (options.indexOf(OPTIONS.charAt(at)) >= 0) {
        info.add(OPTIONS.charAt(at));
      }
    }
    return 1;
  }

  private void add(char option) {
    switch (option) {
      case 'S' -> addSource();
      case 'l' -> set("currentline", level == null ? -1 : level.currentLine());
      case 'u' -> set("nups", proto == null ? nativeUpvalues() : proto.prototype.upvalueCount());
      case 'n' -> addName();
      case 'L' -> addLines();
      default -> FieldAccess.set(vm, table, "func", function);
    }
  }

  /** How many upvalues a library function has in the reference. Neither lets a script see them. */
  private int nativeUpvalues() {
    return switch (Library.nativeName(vm, function)) {
      case "pairs", "ipairs", "newproxy", "coroutine.wrapped" -> 1;
      case "file:next_line" -> 2;
      case "string.gmatch_step" -> 3;
      default -> 0;
    };
  }

  private void addSource() {
    if (proto == null) {
      String source = function == NIL ? "(tail call)" : "[C]";
      set("source", "=" + source);
      set("short_src", source);
      set("linedefined", -1);
      set("lastlinedefined", -1);
      set("what", function == NIL ? "tail" : "C");
    } else {
      Prototype prototype = proto.prototype;
      byte[] source = prototype.source();
      FieldAccess.set(
          vm,
          table,
          "source",
          source == null ? vm.string("=?") : vm.slice(source, 0, source.length));
      set("short_src", StackLevel.shortSource(proto));
      set("linedefined", prototype.lineDefined());
      set("lastlinedefined", prototype.lastLineDefined());
      set("what", prototype.lineDefined() == 0 ? "main" : "Lua");
    }
  }

  private void addName() {
    VariableName name = level == null ? null : level.name();
    FieldAccess.set(
        vm,
        table,
        "name",
        name != null ? vm.string(name.name()) : function == NIL ? vm.string("") : NIL);
    set("namewhat", name == null ? "" : name.kind());
  }

  private void addLines() {
    long lines = proto == null ? NIL : Tables.create(vm.heap);
    FieldAccess.set(vm, table, "activelines", lines);
    if (proto != null) {
      for (int line : proto.prototype.lines()) {
        Tables.setIndex(vm.heap, lines, line, Values.TRUE);
      }
    }
  }

  private void set(String name, int number) {
    FieldAccess.set(vm, table, name, Values.number(number));
  }

  private void set(String name, String text) {
    FieldAccess.set(vm, table, name, vm.name(text));
  }
}
