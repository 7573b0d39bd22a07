package dev.jlua.modules.socket;

import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.ProtocolFamily;
import java.net.StandardProtocolFamily;
import java.net.UnknownHostException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns names into addresses and ports, and back. A family of null is either. */
final class Addresses {
  private Addresses() {}

  static ProtocolFamily familyOf(InetAddress address) {
    return address instanceof Inet6Address
        ? StandardProtocolFamily.INET6
        : StandardProtocolFamily.INET;
  }

  static String familyName(InetAddress address) {
    return address instanceof Inet6Address ? "inet6" : "inet";
  }

  static boolean isNumeric(String host) {
    return host.indexOf(':') >= 0 || host.matches("[0-9]{1,3}(\\.[0-9]{1,3}){3}");
  }

  static List<InetAddress> resolve(String host, @Nullable ProtocolFamily family)
      throws SocketFailure {
    List<InetAddress> found = new ArrayList<>();
    try {
      // Java would take an empty name for this machine's.
      for (InetAddress address :
          host.isEmpty() ? new InetAddress[0] : InetAddress.getAllByName(host)) {
        if (family == null || family == familyOf(address)) {
          found.add(address);
        }
      }
    } catch (UnknownHostException unknown) {
      if (String.valueOf(unknown.getMessage()).contains("Temporary failure")) {
        throw new SocketFailure("temporary failure in name resolution");
      }
    }
    if (found.isEmpty()) {
      throw new SocketFailure(
          isNumeric(host) && family != null
              ? "Address family for hostname not supported"
              : "host or service not provided, or not known");
    }
    return found;
  }

  /** The same for a local address, where {@code *} stands for all. */
  static List<InetAddress> resolveLocal(String host, @Nullable ProtocolFamily family)
      throws SocketFailure {
    return resolve(
        !host.equals("*") ? host : family == StandardProtocolFamily.INET6 ? "::" : "0.0.0.0",
        family);
  }

  /** Returns the port of a number, or of a name such as {@code http}. */
  static int port(String service) throws SocketFailure {
    if (service.matches("[0-9]{1,9}")) {
      return Integer.parseInt(service) & 0xFFFF;
    }
    for (List<String> entry : services()) {
      if (entry.get(0).equals(service) || entry.subList(3, entry.size()).contains(service)) {
        return Integer.parseInt(entry.get(1));
      }
    }
    throw new SocketFailure("service not supported for socket type");
  }

  static String serviceName(int port) {
    for (List<String> entry : services()) {
      if (Integer.parseInt(entry.get(1)) == port) {
        return entry.get(0);
      }
    }
    return Integer.toString(port);
  }

  /** Returns the system's list: for each service its name, port, protocol and other names. */
  private static List<List<String>> services() {
    List<List<String>> entries = new ArrayList<>();
    try {
      for (String line :
          Files.readAllLines(Path.of("/etc/services"), StandardCharsets.ISO_8859_1)) {
        List<String> words = List.of(line.replaceFirst("#.*", "").trim().split("[\\s/]+"));
        if (words.size() >= 3 && words.get(1).matches("[0-9]{1,4}|[0-5][0-9]{4}")) {
          entries.add(words);
        }
      }
    } catch (IOException none) {
      // Then no service has a name.
    }
    return entries;
  }

  /** Writes an address as C does: in one of IPv6, the longest run of zeros is left out. */
  static String text(InetAddress address) {
    String full = address.getHostAddress().replaceFirst("%.*", "");
    for (int zeros = 8; zeros >= 2 && address instanceof Inet6Address; zeros--) {
      String run = ":0".repeat(zeros) + ":";
      int at = (":" + full + ":").indexOf(run);
      if (at >= 0) {
        return full.substring(0, Math.max(0, at - 1))
            + "::"
            + full.substring(Math.min(full.length(), at + run.length() - 1));
      }
    }
    return full;
  }
}
