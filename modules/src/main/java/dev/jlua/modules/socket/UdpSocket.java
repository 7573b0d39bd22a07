package dev.jlua.modules.socket;

import dev.jlua.modules.system.Deadline;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ProtocolFamily;
import java.net.SocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectableChannel;
import java.nio.channels.SelectionKey;
import org.jspecify.annotations.Nullable;

/** A UDP socket, with or without a fixed peer. */
final class UdpSocket extends Endpoint {
  static final String UNCONNECTED = "udp{unconnected}";
  static final String CONNECTED = "udp{connected}";

  private boolean isConnected;

  UdpSocket(Network network, @Nullable ProtocolFamily family) {
    super(network, family);
  }

  @Override
  String className() {
    return isConnected ? CONNECTED : UNCONNECTED;
  }

  @Override
  int operation(boolean isToWrite) {
    return isToWrite ? SelectionKey.OP_WRITE : SelectionKey.OP_READ;
  }

  @Override
  SelectableChannel newChannel(ProtocolFamily chosen) throws IOException {
    return DatagramChannel.open(chosen);
  }

  @Override
  @Nullable SocketAddress peer() throws IOException {
    return datagrams().getRemoteAddress();
  }

  DatagramChannel datagrams() throws SocketFailure {
    return (DatagramChannel) channel();
  }

  /** Returns an address of its family, and has the first one decide that. */
  InetSocketAddress target(String host, String service) throws IOException {
    InetSocketAddress address =
        new InetSocketAddress(Addresses.resolve(host, family).get(0), Addresses.port(service));
    open(Addresses.familyOf(address.getAddress()));
    family = Addresses.familyOf(address.getAddress());
    if (address.getPort() == 0) {
      throw new SocketFailure("Invalid argument");
    }
    return address;
  }

  /** Fixes its peer; with null, it has none again. */
  void connect(@Nullable InetSocketAddress address) throws IOException {
    if (isConnected && hasChannel()) {
      datagrams().disconnect();
    }
    isConnected = false;
    if (address != null) {
      datagrams().connect(address);
      isConnected = true;
    }
  }

  void send(ByteBuffer datagram, SocketAddress to, Deadline deadline) throws IOException {
    while (datagrams().send(datagram, to) == 0 && datagram.hasRemaining()) {
      network.await(this, true, deadline);
    }
  }

  /** Reads a datagram, as much of it as fits, and returns its sender. */
  InetSocketAddress receive(ByteBuffer into, Deadline deadline) throws IOException {
    if (!hasChannel()) {
      throw new SocketFailure(SocketFailure.CLOSED);
    }
    SocketAddress sender;
    while ((sender = datagrams().receive(into)) == null) {
      network.await(this, false, deadline);
    }
    return (InetSocketAddress) sender;
  }
}
