package dev.jlua.modules.socket;

import static java.util.Objects.requireNonNull;

import dev.jlua.modules.system.Deadline;
import dev.jlua.vm.interpreter.Vm;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ProtocolFamily;
import java.net.SocketAddress;
import java.net.SocketOption;
import java.nio.channels.AlreadyBoundException;
import java.nio.channels.ConnectionPendingException;
import java.nio.channels.NetworkChannel;
import java.nio.channels.SelectableChannel;
import java.nio.channels.UnsupportedAddressTypeException;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What TCP and UDP sockets share: a channel that may not be there yet, options and time-outs. */
abstract class Endpoint {
  static final int NO_NUMBER = -1;

  final Network network;

  /** Null until an address decides it. */
  @Nullable ProtocolFamily family;

  double blockTimeout = -1;
  double totalTimeout = -1;
  int number = NO_NUMBER;
  boolean isClosed;

  private @Nullable SelectableChannel channel;

  /** Java has separate channels for clients and servers, so the options are kept for the next. */
  private final Map<SocketOption<?>, Object> options = new LinkedHashMap<>();

  Endpoint(Network network, @Nullable ProtocolFamily family) {
    this.network = network;
    this.family = family;
  }

  /** Returns the name of its class in Lua, such as <code>tcp{client}</code>. */
  abstract String className();

  /** Returns the selector's operation for reading or for writing; 0 if it has none. */
  abstract int operation(boolean isToWrite);

  /** Returns a new channel of its family. */
  abstract SelectableChannel newChannel(ProtocolFamily chosen) throws IOException;

  abstract @Nullable SocketAddress peer() throws IOException;

  /** Whether it has read bytes that the script has not. */
  boolean isDirty() {
    return false;
  }

  final boolean hasChannel() {
    return channel != null;
  }

  final SelectableChannel channel() throws SocketFailure {
    if (channel == null) {
      throw new SocketFailure(SocketFailure.NO_DESCRIPTOR);
    }
    return channel;
  }

  final NetworkChannel networkChannel() throws SocketFailure {
    return (NetworkChannel) channel();
  }

  /** Makes sure that it has a channel for a family. */
  final void open(ProtocolFamily chosen) throws IOException {
    if (isClosed) {
      throw new SocketFailure(SocketFailure.NO_DESCRIPTOR);
    }
    try {
      if (channel == null) {
        adopt(newChannel(chosen));
      }
    } catch (UnsupportedOperationException noSuchFamily) {
      throw new SocketFailure("Address family not supported by protocol");
    }
  }

  /** Takes a channel in place of any that it has. */
  final void adopt(SelectableChannel fresh) throws IOException {
    dropChannel();
    channel = fresh;
    number = network.add(this);
    fresh.configureBlocking(false);
    for (Map.Entry<SocketOption<?>, Object> option : options.entrySet()) {
      apply(option.getKey(), option.getValue());
    }
  }

  final void dropChannel() throws IOException {
    SelectableChannel old = channel;
    if (old != null) {
      channel = null;
      try {
        old.close();
      } finally {
        network.remove(number);
        number = NO_NUMBER;
      }
    }
  }

  final void close() throws IOException {
    isClosed = true;
    dropChannel();
  }

  final void setOption(SocketOption<?> option, Object value) throws IOException {
    apply(option, value);
    options.put(option, value);
  }

  private <T> void apply(SocketOption<T> option, Object value) throws IOException {
    if (networkChannel().supportedOptions().contains(option)) {
      networkChannel().setOption(option, option.type().cast(value));
    }
  }

  final @Nullable Object option(SocketOption<?> option) throws IOException {
    return networkChannel().supportedOptions().contains(option)
        ? networkChannel().getOption(option)
        : options.get(option);
  }

  /** Passes its options on to a socket that it has accepted, as the system would. */
  final void bequeathOptions(Endpoint heir) {
    heir.options.putAll(options);
  }

  /** Binds it to the first of a host's addresses that it can have. */
  final void bind(String host, String service) throws IOException {
    int port = Addresses.port(service);
    IOException failure = null;
    for (InetAddress address : Addresses.resolveLocal(host, family)) {
      try {
        open(Addresses.familyOf(address));
        networkChannel().bind(new InetSocketAddress(address, port));
        family = Addresses.familyOf(address);
        return;
      } catch (AlreadyBoundException
          | ConnectionPendingException
          | UnsupportedAddressTypeException refused) {
        throw new SocketFailure("Invalid argument");
      } catch (IOException refused) {
        failure = refused;
        if (family == null) {
          dropChannel();
        }
      }
    }
    throw requireNonNull(failure);
  }

  /** Returns when a call that starts now must give up. */
  final Deadline deadline(Vm vm) {
    return new Deadline(
        vm,
        blockTimeout < 0 || totalTimeout < 0
            ? Math.max(blockTimeout, totalTimeout)
            : Math.min(blockTimeout, totalTimeout));
  }
}
