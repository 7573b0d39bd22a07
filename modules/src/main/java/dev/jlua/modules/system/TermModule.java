package dev.jlua.modules.system;

import dev.jlua.vm.heap.Userdata;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Faults;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.library.support.FieldAccess;
import dev.jlua.vm.library.support.Library;
import dev.jlua.vm.library.support.ResultPusher;
import dev.jlua.vm.library.system.Host;
import dev.jlua.vm.library.system.Stream;

/** The one function of {@code term.core}. Only a standard stream counts as a terminal. */
public final class TermModule extends Library {
  private final Host host;

  private TermModule(Host host) {
    super("term", new String[] {"isatty"});
    this.host = host;
  }

  public static Library create(Host host) {
    return new TermModule(host);
  }

  @Override
  public void open(Vm vm) {
    defineAll(vm, FieldAccess.pushTable(vm, 0, 1), 0, 1);
  }

  @Override
  public int call(Vm vm, int id) {
    int last = Math.max(1, vm.argumentCount());
    long file = vm.argument(last);
    if (!Values.isUserdata(file) || !(Userdata.payload(vm.heap, file) instanceof Stream stream)) {
      throw Faults.wrongArgumentType(vm, last, "FILE*");
    }
    return ResultPusher.bool(
        vm,
        stream == host.input()
            ? host.readsFromTerminal()
            : stream == host.output()
                ? host.writesToTerminal()
                : stream == host.error() && host.reportsToTerminal());
  }
}
