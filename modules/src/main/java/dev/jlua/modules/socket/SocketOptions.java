package dev.jlua.modules.socket;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Faults;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.library.support.ArgumentCheck;
import dev.jlua.vm.library.support.FieldAccess;
import dev.jlua.vm.library.support.ResultPusher;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketOption;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.channels.MembershipKey;
import java.util.Collections;
import java.util.Set;
import jdk.net.ExtendedSocketOptions;
import org.jspecify.annotations.Nullable;

/**
 * The methods {@code setoption} and {@code getoption}. An option that Java lacks fails as one that
 * the system lacks would.
 */
final class SocketOptions {
  private static final Set<String> BEYOND_JAVA =
      Set.of(
          "ipv6-v6only",
          "dontroute",
          "tcp-defer-accept",
          "tcp-fastopen",
          "tcp-fastopen-connect",
          "ipv6-unicast-hops",
          "ipv6-drop-membership",
          "ipv6-add-membership");

  private SocketOptions() {}

  private static @Nullable SocketOption<?> find(Vm vm, Endpoint socket, String name) {
    SocketOption<?> option =
        switch (name) {
          case "reuseaddr" -> StandardSocketOptions.SO_REUSEADDR;
          case "reuseport" -> StandardSocketOptions.SO_REUSEPORT;
          case "recv-buffer-size" -> StandardSocketOptions.SO_RCVBUF;
          case "send-buffer-size" -> StandardSocketOptions.SO_SNDBUF;
          default -> socket instanceof TcpSocket ? ofTcp(name) : ofUdp(name);
        };
    ArgumentCheck.require(
        vm, option != null || BEYOND_JAVA.contains(name), 2, "unsupported option `" + name + "'");
    return option;
  }

  private static @Nullable SocketOption<?> ofTcp(String name) {
    return switch (name) {
      case "keepalive" -> StandardSocketOptions.SO_KEEPALIVE;
      case "tcp-nodelay" -> StandardSocketOptions.TCP_NODELAY;
      case "linger" -> StandardSocketOptions.SO_LINGER;
      case "tcp-keepidle" -> ExtendedSocketOptions.TCP_KEEPIDLE;
      case "tcp-keepcnt" -> ExtendedSocketOptions.TCP_KEEPCOUNT;
      case "tcp-keepintvl" -> ExtendedSocketOptions.TCP_KEEPINTERVAL;
      default -> null;
    };
  }

  private static @Nullable SocketOption<?> ofUdp(String name) {
    return switch (name) {
      case "broadcast" -> StandardSocketOptions.SO_BROADCAST;
      case "ip-multicast-if" -> StandardSocketOptions.IP_MULTICAST_IF;
      case "ip-multicast-loop", "ipv6-multicast-loop" -> StandardSocketOptions.IP_MULTICAST_LOOP;
      case "ip-multicast-ttl", "ipv6-multicast-hops" -> StandardSocketOptions.IP_MULTICAST_TTL;
      default -> null;
    };
  }

  static int set(Vm vm, Endpoint socket) {
    String name = ArgumentCheck.text(vm, 2);
    try {
      if (socket instanceof UdpSocket udp && name.matches("ip-(add|drop)-membership")) {
        changeMembership(vm, udp, name.contains("add"));
      } else {
        SocketOption<?> option = find(vm, socket, name);
        if (option == null) {
          throw new SocketFailure(name);
        }
        socket.setOption(option, argumentFor(vm, option));
      }
      return ResultPusher.number(vm, 1);
    } catch (IOException | IllegalArgumentException refused) {
      return ResultPusher.failure(vm, "setsockopt failed");
    }
  }

  private static Object argumentFor(Vm vm, SocketOption<?> option) throws IOException {
    if (option == StandardSocketOptions.SO_LINGER) {
      long table = ArgumentCheck.table(vm, 3);
      long on = FieldAccess.push(vm, table, "on");
      ArgumentCheck.require(vm, Values.isBoolean(on), 3, "boolean 'on' field expected");
      long seconds = vm.toNumber(FieldAccess.push(vm, table, "timeout"));
      ArgumentCheck.require(vm, seconds != NIL, 3, "number 'timeout' field expected");
      return on == Values.TRUE ? (int) Values.toDouble(seconds) : -1;
    }
    if (option.type() == Boolean.class) {
      if (!Values.isBoolean(vm.argument(3))) {
        throw Faults.wrongArgumentType(vm, 3, "boolean");
      }
      return vm.argument(3) == Values.TRUE;
    }
    return option.type() == Integer.class
        ? Integer.valueOf(ArgumentCheck.integer(vm, 3))
        : interfaceAt(ArgumentCheck.text(vm, 3));
  }

  /** For no address in particular, this takes the first that is up and has multicast. */
  private static NetworkInterface interfaceAt(String host) throws IOException {
    InetAddress address = Addresses.resolveLocal(host, StandardProtocolFamily.INET).get(0);
    for (NetworkInterface candidate : Collections.list(NetworkInterface.getNetworkInterfaces())) {
      if (address.isAnyLocalAddress()
          ? candidate.isUp() && candidate.supportsMulticast()
          : Collections.list(candidate.getInetAddresses()).contains(address)) {
        return candidate;
      }
    }
    throw new SocketFailure(host);
  }

  /** Joining a group again gives the same key, by which it can be left. */
  private static void changeMembership(Vm vm, UdpSocket socket, boolean joins) throws IOException {
    InetAddress group =
        Addresses.resolve(textField(vm, "multiaddr"), StandardProtocolFamily.INET).get(0);
    MembershipKey key = socket.datagrams().join(group, interfaceAt(textField(vm, "interface")));
    if (!joins) {
      key.drop();
    }
  }

  private static String textField(Vm vm, String name) {
    long value = FieldAccess.push(vm, ArgumentCheck.table(vm, 3), name);
    ArgumentCheck.require(
        vm, ArgumentCheck.isText(value), 3, "string '" + name + "' field expected");
    return ArgumentCheck.toText(vm, value);
  }

  static int get(Vm vm, Endpoint socket) {
    String name = ArgumentCheck.text(vm, 2);
    try {
      if (name.equals("error")) {
        IOException failure = socket instanceof TcpSocket tcp ? tcp.takeFailure() : null;
        return ResultPusher.text(vm, failure == null ? null : SocketFailure.wordingOf(failure));
      }
      SocketOption<?> option = find(vm, socket, name);
      if (option == null) {
        throw new SocketFailure(name);
      }
      return push(vm, option, socket.option(option));
    } catch (IOException refused) {
      return ResultPusher.failure(vm, "getsockopt failed");
    }
  }

  private static int push(Vm vm, SocketOption<?> option, @Nullable Object value) {
    if (option == StandardSocketOptions.SO_LINGER) {
      int seconds = value instanceof Integer given ? given : -1;
      long table = FieldAccess.pushTable(vm, 0, 0);
      FieldAccess.set(vm, table, "on", Values.bool(seconds >= 0));
      FieldAccess.set(vm, table, "timeout", Values.number(Math.max(0, seconds)));
      return 1;
    }
    if (option.type() == NetworkInterface.class) {
      String address = "0.0.0.0";
      if (value instanceof NetworkInterface chosen) {
        for (InetAddress own : Collections.list(chosen.getInetAddresses())) {
          address = own instanceof Inet4Address ? Addresses.text(own) : address;
        }
      }
      return ResultPusher.text(vm, address);
    }
    return option.type() == Boolean.class
        ? ResultPusher.bool(vm, Boolean.TRUE.equals(value))
        : ResultPusher.number(vm, value instanceof Integer number ? number : 0);
  }
}
