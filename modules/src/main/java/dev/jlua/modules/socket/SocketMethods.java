package dev.jlua.modules.socket;

import dev.jlua.vm.heap.Userdata;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Faults;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.library.support.ArgumentCheck;
import dev.jlua.vm.library.support.FieldAccess;
import dev.jlua.vm.library.support.Library;
import dev.jlua.vm.library.support.LibraryText;
import dev.jlua.vm.library.support.ResultPusher;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import org.jspecify.annotations.Nullable;

/** The methods that TCP and UDP sockets share, and the making of their metatables. */
abstract class SocketMethods extends Library {
  private enum Method {
    __gc,
    __tostring,
    close,
    dirty,
    getfamily,
    getfd,
    setfd,
    getoption,
    setoption,
    gettimeout,
    settimeout,
    getsockname,
    getpeername,
    setsockname
  }

  private static final Method[] SHARED = Method.values();

  /** The id of a subclass's first method. */
  static final int FIRST_OWN = SHARED.length;

  /** What the JVM and the system hold for a socket, besides its buffer. */
  private static final int SOCKET_BYTES = 1024;

  private final String protocol;
  private final String[] classNames;
  private final int methodCount;

  SocketMethods(String protocol, Enum<?>[] own, String... classNames) {
    super(protocol, namesWith(own));
    this.protocol = protocol;
    this.classNames = classNames;
    this.methodCount = FIRST_OWN + own.length;
  }

  private static String[] namesWith(Enum<?>[] own) {
    String[] names = new String[FIRST_OWN + own.length];
    for (int id = 0; id < names.length; id++) {
      names[id] = (id < FIRST_OWN ? SHARED[id] : own[id - FIRST_OWN]).name();
    }
    return names;
  }

  /** Runs one of a subclass's methods, numbered from 0. */
  abstract int callOwn(Vm vm, int method) throws IOException;

  /** Makes a metatable for each class, and pushes nothing. */
  @Override
  public final void open(Vm vm) {
    for (String name : classNames) {
      long metatable = FieldAccess.pushRegistered(vm, name);
      long methods = FieldAccess.pushTable(vm, 0, 0);
      FieldAccess.set(vm, methods, "class", vm.string(name));
      defineAll(vm, methods, Method.close.ordinal(), methodCount);
      FieldAccess.set(vm, metatable, "__index", methods);
      defineAll(vm, metatable, 0, Method.close.ordinal());
      vm.setTop(vm.top() - 2);
    }
  }

  /**
   * Pushes the userdata of a new socket. That comes before its channel, which a lack of memory
   * would lose.
   */
  static long push(Vm vm, Endpoint socket) {
    long userdata =
        Userdata.create(
            vm.heap,
            socket,
            SOCKET_BYTES + (socket instanceof TcpSocket ? TcpSocket.BUFFER_BYTES : 0),
            vm.globals());
    vm.push(userdata);
    reclass(vm, userdata);
    return userdata;
  }

  /** Gives a socket's userdata the metatable of the class that it now has. */
  static void reclass(Vm vm, long userdata) {
    Userdata.setMetatable(
        vm.heap,
        userdata,
        FieldAccess.pushRegistered(
            vm, ((Endpoint) Userdata.payload(vm.heap, userdata)).className()));
    vm.pop();
  }

  /** Returns the first argument, which must be of a class; for null, of any of this protocol. */
  final Endpoint self(Vm vm, @Nullable String className) {
    long value = vm.argument(1);
    if (Values.isUserdata(value)
        && Userdata.payload(vm.heap, value) instanceof Endpoint socket
        && socket.className().startsWith(className == null ? protocol : className)) {
      return socket;
    }
    throw Faults.badArgument(
        vm, 1, (className == null ? protocol + "{any}" : className) + " expected");
  }

  @Override
  public final int call(Vm vm, int id) {
    try {
      return id < FIRST_OWN ? callShared(vm, SHARED[id]) : callOwn(vm, id - FIRST_OWN);
    } catch (IOException failure) {
      return ResultPusher.failure(vm, SocketFailure.wordingOf(failure));
    }
  }

  private int callShared(Vm vm, Method method) throws IOException {
    Endpoint socket = self(vm, null);
    return switch (method) {
      case __gc, close -> {
        socket.close();
        yield ResultPusher.number(vm, 1);
      }
      case __tostring -> {
        int start = vm.buffer.size();
        LibraryText.append(vm, socket.className() + ": ");
        LibraryText.appendAddress(vm, vm.argument(1));
        yield ResultPusher.value(vm, vm.buffer.finish(start));
      }
      case dirty -> ResultPusher.bool(vm, socket.isDirty());
      case getfamily ->
          ResultPusher.text(vm, socket.family == StandardProtocolFamily.INET6 ? "inet6" : "inet4");
      case getfd -> ResultPusher.number(vm, socket.number);
      case setfd -> throw vm.error("the JVM cannot give a socket another descriptor");
      case getoption -> SocketOptions.get(vm, socket);
      case setoption -> SocketOptions.set(vm, socket);
      case gettimeout ->
          ResultPusher.number(vm, socket.blockTimeout)
              + ResultPusher.number(vm, socket.totalTimeout);
      case settimeout -> setTimeout(vm, socket);
      case getsockname -> pushOwnAddress(vm, socket);
      case getpeername ->
          pushPeer(vm, socket instanceof UdpSocket ? self(vm, UdpSocket.CONNECTED) : socket);
      case setsockname ->
          bind(vm, socket instanceof UdpSocket ? UdpSocket.UNCONNECTED : TcpSocket.MASTER);
    };
  }

  final int bind(Vm vm, String className) throws IOException {
    self(vm, className).bind(ArgumentCheck.text(vm, 2), ArgumentCheck.text(vm, 3));
    return ResultPusher.number(vm, 1);
  }

  private static int setTimeout(Vm vm, Endpoint socket) {
    double seconds = ArgumentCheck.isAbsent(vm, 2) ? -1 : ArgumentCheck.number(vm, 2);
    String mode = ArgumentCheck.text(vm, 3, "b");
    ArgumentCheck.require(
        vm,
        mode.startsWith("b") || mode.startsWith("t") || mode.startsWith("r"),
        3,
        "invalid timeout mode");
    if (mode.startsWith("b")) {
      socket.blockTimeout = seconds;
    } else {
      socket.totalTimeout = seconds;
    }
    return ResultPusher.number(vm, 1);
  }

  /** LuaSocket gives its own port as a string, and its peer's as a number. */
  private static int pushOwnAddress(Vm vm, Endpoint socket) throws IOException {
    InetSocketAddress own =
        socket.networkChannel().getLocalAddress() instanceof InetSocketAddress bound
            ? bound
            : new InetSocketAddress(Addresses.resolveLocal("*", socket.family).get(0), 0);
    return ResultPusher.text(vm, Addresses.text(own.getAddress()))
        + ResultPusher.text(vm, Integer.toString(own.getPort()))
        + ResultPusher.text(vm, Addresses.familyName(own.getAddress()));
  }

  private static int pushPeer(Vm vm, Endpoint socket) throws IOException {
    if (!(socket.peer() instanceof InetSocketAddress peer)) {
      throw new SocketFailure("Transport endpoint is not connected");
    }
    return ResultPusher.text(vm, Addresses.text(peer.getAddress()))
        + ResultPusher.number(vm, peer.getPort())
        + ResultPusher.text(vm, Addresses.familyName(peer.getAddress()));
  }
}
