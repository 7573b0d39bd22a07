package dev.jlua.modules.socket;

import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.library.support.ArgumentCheck;
import dev.jlua.vm.library.support.FieldAccess;
import dev.jlua.vm.library.support.Library;
import dev.jlua.vm.library.support.ResultPusher;
import java.io.IOException;
import java.net.InetAddress;
import java.net.StandardProtocolFamily;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The {@code socket.dns} table. */
final class DnsFunctions extends Library {
  private enum Function {
    toip,
    tohostname,
    getaddrinfo,
    getnameinfo,
    gethostname
  }

  private static final Function[] FUNCTIONS = Function.values();

  DnsFunctions() {
    super("socket.dns", FUNCTIONS);
  }

  @Override
  public void open(Vm vm) {
    defineAll(vm, FieldAccess.pushTable(vm, 0, 0), 0, FUNCTIONS.length);
  }

  @Override
  public int call(Vm vm, int id) {
    try {
      return switch (FUNCTIONS[id]) {
        case toip, tohostname -> describeHost(vm, FUNCTIONS[id] == Function.toip);
        case getaddrinfo -> listAddresses(vm);
        case getnameinfo -> listNames(vm);
        case gethostname -> ResultPusher.text(vm, ownName());
      };
    } catch (IOException failure) {
      return ResultPusher.failure(vm, SocketFailure.wordingOf(failure));
    }
  }

  /** Java would look the name up, and fail on a machine whose name resolves to nothing. */
  private static String ownName() throws IOException {
    Path file = Path.of("/proc/sys/kernel/hostname");
    return Files.isReadable(file)
        ? Files.readString(file).strip()
        : InetAddress.getLocalHost().getHostName();
  }

  private static int describeHost(Vm vm, boolean givesAddress) throws SocketFailure {
    String host = ArgumentCheck.text(vm, 1);
    List<InetAddress> addresses;
    try {
      addresses = Addresses.resolve(host, StandardProtocolFamily.INET);
    } catch (SocketFailure unknown) {
      throw new SocketFailure("host not found");
    }
    String name = addresses.get(0).getHostName();
    if (!givesAddress && Addresses.isNumeric(name)) {
      throw new SocketFailure("host not found");
    }
    vm.push(vm.string(givesAddress ? Addresses.text(addresses.get(0)) : name));
    long table = FieldAccess.pushTable(vm, 0, 0);
    FieldAccess.set(vm, table, "name", vm.string(name));
    FieldAccess.set(vm, table, "alias", Tables.create(vm.heap));
    long list = FieldAccess.pushTable(vm, 0, 0);
    for (int index = 0; index < addresses.size(); index++) {
      Tables.setIndex(vm.heap, list, index + 1, vm.string(Addresses.text(addresses.get(index))));
    }
    FieldAccess.set(vm, table, "ip", vm.pop());
    return 2;
  }

  private static int listAddresses(Vm vm) throws SocketFailure {
    List<InetAddress> addresses = Addresses.resolve(ArgumentCheck.text(vm, 1), null);
    long list = FieldAccess.pushTable(vm, 0, 0);
    for (int index = 0; index < addresses.size(); index++) {
      long entry = FieldAccess.pushTable(vm, 0, 0);
      FieldAccess.set(vm, entry, "family", vm.string(Addresses.familyName(addresses.get(index))));
      FieldAccess.set(vm, entry, "addr", vm.string(Addresses.text(addresses.get(index))));
      Tables.setIndex(vm.heap, list, index + 1, vm.pop());
    }
    return 1;
  }

  private static int listNames(Vm vm) throws SocketFailure {
    if (ArgumentCheck.isAbsent(vm, 1) && ArgumentCheck.isAbsent(vm, 2)) {
      throw vm.error("host and serv cannot be both nil");
    }
    List<InetAddress> addresses =
        ArgumentCheck.isAbsent(vm, 1)
            ? List.of()
            : Addresses.resolve(ArgumentCheck.text(vm, 1), null);
    String service =
        ArgumentCheck.isAbsent(vm, 2)
            ? null
            : Addresses.serviceName(Addresses.port(ArgumentCheck.text(vm, 2)));
    long list = FieldAccess.pushTable(vm, 0, 0);
    for (int index = 0; index < addresses.size(); index++) {
      Tables.setIndex(
          vm.heap, list, index + 1, vm.string(addresses.get(index).getCanonicalHostName()));
    }
    return service == null ? 1 : 1 + ResultPusher.text(vm, service);
  }
}
