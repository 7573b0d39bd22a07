package dev.jlua.modules.socket;

import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.library.support.ArgumentCheck;
import dev.jlua.vm.library.support.ResultPusher;
import dev.jlua.vm.text.Bytes;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The methods of UDP sockets. */
final class UdpMethods extends SocketMethods {
  static final int DEFAULT_DATAGRAM_BYTES = 8192;

  private enum Method {
    setpeername,
    send,
    sendto,
    receive,
    receivefrom
  }

  private static final Method[] METHODS = Method.values();
  private static final int MAX_DATAGRAM_BYTES = 65_535;

  UdpMethods() {
    super("udp", METHODS, UdpSocket.UNCONNECTED, UdpSocket.CONNECTED);
  }

  @Override
  int callOwn(Vm vm, int method) throws IOException {
    return switch (METHODS[method]) {
      case setpeername -> {
        UdpSocket socket = (UdpSocket) self(vm, null);
        String host = ArgumentCheck.text(vm, 2);
        try {
          socket.connect(host.equals("*") ? null : socket.target(host, ArgumentCheck.text(vm, 3)));
        } finally {
          reclass(vm, vm.argument(1));
        }
        yield ResultPusher.number(vm, 1);
      }
      case send -> {
        UdpSocket socket = (UdpSocket) self(vm, UdpSocket.CONNECTED);
        yield send(vm, socket, socket.isClosed ? null : socket.peer());
      }
      case sendto -> {
        UdpSocket socket = (UdpSocket) self(vm, UdpSocket.UNCONNECTED);
        String host = ArgumentCheck.text(vm, 3);
        if (!Addresses.isNumeric(host)) {
          throw new SocketFailure("Name or service not known");
        }
        yield send(
            vm, socket, socket.isClosed ? null : socket.target(host, ArgumentCheck.text(vm, 4)));
      }
      case receive -> receive(vm, (UdpSocket) self(vm, null), false);
      case receivefrom -> receive(vm, (UdpSocket) self(vm, UdpSocket.UNCONNECTED), true);
    };
  }

  private static int send(Vm vm, UdpSocket socket, @Nullable SocketAddress to) throws IOException {
    long data = ArgumentCheck.string(vm, 2);
    int length = Strings.length(vm.heap, data);
    if (to == null || length > MAX_DATAGRAM_BYTES) {
      throw new SocketFailure(to == null ? "refused" : "Message too long");
    }
    vm.charge(length / Bytes.BYTES_PER_STEP);
    socket.send(
        ByteBuffer.wrap(Strings.bytes(vm.heap, data), Strings.offset(vm.heap, data), length),
        to,
        socket.deadline(vm));
    return ResultPusher.number(vm, length);
  }

  private static int receive(Vm vm, UdpSocket socket, boolean namesSender) throws IOException {
    int most =
        (int)
            Math.max(
                0, Math.min(ArgumentCheck.wide(vm, 2, DEFAULT_DATAGRAM_BYTES), MAX_DATAGRAM_BYTES));
    int start = vm.buffer.size();
    ByteBuffer datagram = ByteBuffer.wrap(vm.buffer.reserve(most), start, most);
    InetSocketAddress sender = socket.receive(datagram, socket.deadline(vm));
    vm.charge((datagram.position() - start) / Bytes.BYTES_PER_STEP);
    vm.buffer.setSize(datagram.position());
    vm.push(vm.buffer.finish(start));
    return namesSender
        ? 1
            + ResultPusher.text(vm, Addresses.text(sender.getAddress()))
            + ResultPusher.number(vm, sender.getPort())
        : 1;
  }
}
