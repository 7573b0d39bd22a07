package dev.jlua.modules.socket;

import static java.util.Objects.requireNonNull;

import dev.jlua.modules.system.Deadline;
import dev.jlua.vm.interpreter.Vm;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ProtocolFamily;
import java.net.SocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SelectableChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import org.jspecify.annotations.Nullable;

/** A TCP socket. It starts as a master, and turns into a client or a server. */
final class TcpSocket extends Endpoint {
  static final String MASTER = "tcp{master}";
  static final String CLIENT = "tcp{client}";
  static final String SERVER = "tcp{server}";
  static final int BUFFER_BYTES = 8192;

  /** The JDK copies what is written to a buffer of its own, and keeps that. */
  private static final int MAX_WRITE = 1 << 16;

  /** What has been read and not yet taken. */
  final ByteBuffer input = ByteBuffer.allocate(BUFFER_BYTES).limit(0);

  double received;
  double sent;
  double birth = Deadline.now();

  private String className = MASTER;

  /** Why a connection that went on in the background has failed, until the script asks. */
  private @Nullable IOException lateFailure;

  /** Whether a call of {@link #connect} has given up on a connection that went on. */
  private boolean owesAnswer;

  TcpSocket(Network network, @Nullable ProtocolFamily family) {
    super(network, family);
  }

  @Override
  String className() {
    return className;
  }

  @Override
  SelectableChannel newChannel(ProtocolFamily chosen) throws IOException {
    return SocketChannel.open(chosen);
  }

  @Override
  boolean isDirty() {
    return input.hasRemaining();
  }

  @Override
  int operation(boolean isToWrite) {
    if (className.equals(SERVER)) {
      return isToWrite ? 0 : SelectionKey.OP_ACCEPT;
    }
    return isConnecting()
        ? SelectionKey.OP_CONNECT
        : isToWrite ? SelectionKey.OP_WRITE : SelectionKey.OP_READ;
  }

  @Override
  @Nullable SocketAddress peer() throws IOException {
    return !isConnecting() && channel() instanceof SocketChannel client && client.isConnected()
        ? client.getRemoteAddress()
        : null;
  }

  /** Whether a connection is still on its way. This also notices how one has ended. */
  boolean isConnecting() {
    try {
      return hasChannel()
          && channel() instanceof SocketChannel client
          && client.isConnectionPending()
          && !client.finishConnect();
    } catch (IOException refused) {
      lateFailure = refused;
      return false;
    }
  }

  /** Whether it can neither connect nor be read any more, so that no call on it would wait. */
  boolean isBroken() throws SocketFailure {
    return !isConnecting() && channel() instanceof SocketChannel client && !client.isConnected();
  }

  /** Returns why its connection has failed, once. */
  @Nullable IOException takeFailure() {
    IOException failure = isConnecting() ? null : lateFailure;
    lateFailure = null;
    return failure;
  }

  private void throwFailure() throws IOException {
    IOException failure = takeFailure();
    if (failure != null) {
      owesAnswer = false;
      throw failure;
    }
  }

  /** Tries a host's addresses in turn, until one answers or the time is up. */
  void connect(Vm vm, String host, String service) throws IOException {
    if (className.equals(SERVER)) {
      throw new SocketFailure("already connected");
    }
    className = CLIENT;
    if (isConnecting()) {
      throw new SocketFailure("Operation already in progress");
    }
    throwFailure();
    if (hasChannel() && peer() != null) {
      if (!owesAnswer) {
        throw new SocketFailure("already connected");
      }
      owesAnswer = false;
      return;
    }
    int port = Addresses.port(service);
    IOException failure = null;
    for (InetAddress address : Addresses.resolve(host, family)) {
      try {
        connectTo(new InetSocketAddress(address, port), deadline(vm));
        return;
      } catch (IOException refused) {
        failure = refused;
        if (owesAnswer) {
          break;
        }
      }
    }
    throw requireNonNull(failure);
  }

  private void connectTo(InetSocketAddress address, Deadline deadline) throws IOException {
    // Java closes a channel that has failed to connect.
    if (hasChannel() && !channel().isOpen()) {
      dropChannel();
    }
    open(Addresses.familyOf(address.getAddress()));
    if (!((SocketChannel) channel()).connect(address)) {
      owesAnswer = true;
      if (deadline.nextSlice() == 0) {
        throw new SocketFailure(SocketFailure.TIMEOUT);
      }
      awaitConnection(deadline);
      owesAnswer = false;
    }
    family = Addresses.familyOf(address.getAddress());
  }

  private void awaitConnection(Deadline deadline) throws IOException {
    while (isConnecting()) {
      await(true, deadline);
    }
    throwFailure();
  }

  private void await(boolean isToWrite, Deadline deadline) throws IOException {
    network.await(this, isToWrite, deadline);
  }

  /** Java cannot make a bound channel listen, so a server's channel takes over its address. */
  void listen(int backlog) throws IOException {
    SocketAddress address = networkChannel().getLocalAddress();
    ServerSocketChannel server = ServerSocketChannel.open(requireNonNull(family));
    adopt(server);
    try {
      server.bind(address, backlog);
    } catch (IOException lost) {
      dropChannel();
      throw lost;
    }
    className = SERVER;
  }

  /** Makes a new socket the next client of this server. */
  void accept(TcpSocket client, Deadline deadline) throws IOException {
    if (isClosed) {
      throw new SocketFailure(SocketFailure.CLOSED);
    }
    SocketChannel accepted;
    while ((accepted = ((ServerSocketChannel) channel()).accept()) == null) {
      await(false, deadline);
    }
    bequeathOptions(client);
    client.className = CLIENT;
    client.adopt(accepted);
  }

  private SocketChannel connection(Deadline deadline) throws IOException {
    awaitConnection(deadline);
    if (!hasChannel() || isBroken()) {
      throw new SocketFailure(SocketFailure.CLOSED);
    }
    return (SocketChannel) channel();
  }

  /** Sends at least one byte, and returns how many. */
  int send(byte[] bytes, int offset, int length, Deadline deadline) throws IOException {
    SocketChannel client = connection(deadline);
    int count;
    while ((count = client.write(ByteBuffer.wrap(bytes, offset, Math.min(length, MAX_WRITE))))
        == 0) {
      await(true, deadline);
    }
    sent += count;
    return count;
  }

  /** Makes sure that {@link #input} has at least one byte. */
  void fill(Deadline deadline) throws IOException {
    while (!input.hasRemaining()) {
      SocketChannel client = connection(deadline);
      int count;
      try {
        count = client.read(input.clear());
      } finally {
        input.flip();
      }
      if (count < 0) {
        throw new SocketFailure(SocketFailure.CLOSED);
      }
      if (count == 0) {
        await(false, deadline);
      }
    }
  }

  void shutDown(boolean reading, boolean writing) throws IOException {
    if (hasChannel() && peer() != null) {
      if (reading) {
        ((SocketChannel) channel()).shutdownInput();
      }
      if (writing) {
        ((SocketChannel) channel()).shutdownOutput();
      }
    }
  }
}
