package dev.jlua.modules.socket;

import dev.jlua.modules.system.Deadline;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.library.support.ArgumentCheck;
import dev.jlua.vm.library.support.FieldAccess;
import dev.jlua.vm.library.support.Library;
import dev.jlua.vm.library.support.ResultPusher;
import java.io.IOException;
import java.net.ProtocolFamily;
import java.net.StandardProtocolFamily;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The functions of {@code socket.core}. */
public final class SocketModule extends Library {
  private enum Function {
    tcp,
    tcp4,
    tcp6,
    udp,
    udp4,
    udp6,
    connect,
    select,
    skip,
    gettime,
    sleep,
    __unload
  }

  private static final Function[] FUNCTIONS = Function.values();
  private static final String[] FAMILIES = {"unspec", "inet", "inet6"};

  /** Programs read this as the most sockets that select takes. Ours has no such limit. */
  private static final int SET_SIZE = 1024;

  private final Network network = new Network();
  private final List<Library> parts =
      List.of(new TcpMethods(), new UdpMethods(), new TryFunctions(), new DnsFunctions());

  private SocketModule() {
    super("socket", FUNCTIONS);
  }

  public static Library create() {
    return new SocketModule();
  }

  @Override
  public void open(Vm vm) {
    long table = FieldAccess.pushTable(vm, 0, 0);
    defineAll(vm, table, 0, FUNCTIONS.length);
    for (Library part : parts) {
      part.open(vm);
    }
    FieldAccess.set(vm, table, "dns", vm.pop());
    // LuaSocket 3.1 says so too.
    FieldAccess.set(vm, table, "_VERSION", vm.string("LuaSocket 3.0.0"));
    FieldAccess.set(vm, table, "_SETSIZE", Values.number(SET_SIZE));
    FieldAccess.set(vm, table, "_SOCKETINVALID", Values.number(Endpoint.NO_NUMBER));
    FieldAccess.set(vm, table, "_DATAGRAMSIZE", Values.number(UdpMethods.DEFAULT_DATAGRAM_BYTES));
  }

  @Override
  public int call(Vm vm, int id) {
    try {
      return switch (FUNCTIONS[id]) {
        case tcp, tcp4, tcp6 ->
            pushOpened(vm, new TcpSocket(network, family(id - Function.tcp.ordinal())));
        case udp, udp4, udp6 ->
            pushOpened(vm, new UdpSocket(network, family(id - Function.udp.ordinal())));
        case connect -> connect(vm);
        case select -> new Selection(vm, network).run();
        case skip ->
            (int) Math.max(0, vm.argumentCount() - 1 - Math.max(0, ArgumentCheck.wide(vm, 1)));
        case gettime -> ResultPusher.number(vm, Deadline.now());
        case sleep -> Deadline.sleepForArgument(vm);
        case __unload -> 0;
      };
    } catch (IOException failure) {
      return ResultPusher.failure(vm, SocketFailure.wordingOf(failure));
    }
  }

  /** By its place in {@link #FAMILIES}. */
  private static @Nullable ProtocolFamily family(int index) {
    return index == 0
        ? null
        : index == 1 ? StandardProtocolFamily.INET : StandardProtocolFamily.INET6;
  }

  private static int pushOpened(Vm vm, Endpoint socket) throws IOException {
    SocketMethods.push(vm, socket);
    if (socket.family != null) {
      socket.open(socket.family);
    }
    return 1;
  }

  private int connect(Vm vm) throws IOException {
    String host = ArgumentCheck.text(vm, 1);
    String service = ArgumentCheck.text(vm, 2);
    String ownHost = ArgumentCheck.isAbsent(vm, 3) ? null : ArgumentCheck.text(vm, 3);
    String ownService = ArgumentCheck.text(vm, 4, "0");
    TcpSocket socket =
        new TcpSocket(network, family(ArgumentCheck.option(vm, 5, FAMILIES[0], FAMILIES)));
    long userdata = SocketMethods.push(vm, socket);
    try {
      if (ownHost != null) {
        socket.bind(ownHost, ownService);
      }
      socket.connect(vm, host, service);
    } catch (IOException failure) {
      socket.close();
      throw failure;
    }
    SocketMethods.reclass(vm, userdata);
    return 1;
  }
}
