package dev.jlua.modules.system;

import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.library.support.FieldAccess;
import dev.jlua.vm.library.support.Library;
import dev.jlua.vm.library.support.ResultPusher;

/** The functions of {@code system.core}. */
public final class SystemModule extends Library {
  private enum Function {
    gettime,
    monotime,
    sleep
  }

  private static final Function[] FUNCTIONS = Function.values();

  private SystemModule() {
    super("system", FUNCTIONS);
  }

  public static Library create() {
    return new SystemModule();
  }

  @Override
  public void open(Vm vm) {
    long table = FieldAccess.pushTable(vm, 0, 0);
    FieldAccess.set(vm, table, "_VERSION", vm.string("LuaSystem 0.2.1"));
    defineAll(vm, table, 0, FUNCTIONS.length);
  }

  @Override
  public int call(Vm vm, int id) {
    return switch (FUNCTIONS[id]) {
      case gettime -> ResultPusher.number(vm, Deadline.now());
      case monotime -> ResultPusher.number(vm, (double) System.nanoTime() / 1e9);
      case sleep -> Deadline.sleepForArgument(vm);
    };
  }
}
