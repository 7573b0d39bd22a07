package dev.jlua.vm.library.system;

import dev.jlua.io.ByteStrings;
import java.io.Console;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The arguments, environment and folder of the JVM's process, byte for byte.
 *
 * <p>The JVM decodes these in the locale's charset, which loses every byte that is not valid in it:
 * under {@code LC_ALL=C}, all that is not ASCII. So wherever Java's text might have lost something,
 * the bytes are read again from {@code /proc}. Without that, Java's text is taken as UTF-8.
 */
public final class ThisProcess {
  /** Whether the system is Windows, and not some kind of Unix. */
  public static final boolean IS_WINDOWS = File.separatorChar == '\\';

  private ThisProcess() {}

  /** The bytes of a system property that the JVM's command line may have set. */
  public static String property(String name, String fallback) {
    String value = System.getProperty(name, fallback);
    if (mayBeDamaged(value)) {
      String option = "-D" + name + "=";
      for (String word : readList("/proc/self/cmdline")) {
        if (undamagedPart(word).equals(option + undamagedPart(value))) {
          return word.substring(option.length());
        }
      }
    }
    return ByteStrings.encode(value);
  }

  /** The bytes of the arguments that {@code main} received. */
  public static String[] arguments(String[] decoded) {
    String[] arguments = decoded.clone();
    List<String> line = null;
    for (int i = 0; i < decoded.length; i++) {
      if (mayBeDamaged(decoded[i])) {
        line = line == null ? readList("/proc/self/cmdline") : line;
        int index = line.size() - decoded.length + i;
        boolean found =
            index > 0 && undamagedPart(line.get(index)).equals(undamagedPart(decoded[i]));
        arguments[i] = found ? line.get(index) : ByteStrings.encode(decoded[i]);
      }
    }
    return arguments;
  }

  static @Nullable String variable(String name) {
    String value = System.getenv(ByteStrings.decode(name));
    if (ByteStrings.isAscii(name) && (value == null || !mayBeDamaged(value))) {
      return value;
    }
    for (String entry : readList("/proc/self/environ")) {
      if (entry.startsWith(name) && entry.startsWith("=", name.length())) {
        return entry.substring(name.length() + 1);
      }
    }
    return value == null ? null : ByteStrings.encode(value);
  }

  static Path folder() {
    String name = System.getProperty("user.dir", "");
    if (mayBeDamaged(name)) {
      try {
        return Files.readSymbolicLink(Path.of("/proc/self/cwd"));
      } catch (IOException e) {
        // There is no /proc, so Java's own idea is the best there is.
      }
    }
    return Path.of("").toAbsolutePath();
  }

  /** Whether standard input (0), output (1) or error (2) is a terminal. */
  static boolean isTerminal(int descriptor) {
    try {
      File link = new File("/proc/self/fd", Integer.toString(descriptor));
      if (link.exists()) {
        String device = link.getCanonicalPath();
        return device.startsWith("/dev/pts/")
            || device.startsWith("/dev/tty")
            || device.equals("/dev/console");
      }
    } catch (IOException e) {
      return false;
    }
    return hasConsole();
  }

  @SuppressWarnings("SystemConsoleNull") // Both behaviours of System.console are handled.
  private static boolean hasConsole() {
    Console console = System.console();
    try {
      return console != null && (Boolean) Console.class.getMethod("isTerminal").invoke(console);
    } catch (ReflectiveOperationException e) {
      // Before Java 22 there is no such method, and a console is always a terminal.
      return true;
    }
  }

  private static boolean mayBeDamaged(String text) {
    return text.indexOf('?') >= 0 || !ByteStrings.isAscii(text);
  }

  private static String undamagedPart(String text) {
    StringBuilder part = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) <= 0x7f && text.charAt(i) != '?') {
        part.append(text.charAt(i));
      }
    }
    return part.toString();
  }

  /** The zero-terminated strings in a file, or none if it cannot be read. */
  private static List<String> readList(String path) {
    List<String> list = new ArrayList<>();
    try (InputStream in = new FileInputStream(path)) {
      String text = ByteStrings.of(in.readAllBytes());
      for (int start = 0, end; (end = text.indexOf(0, start)) >= 0; start = end + 1) {
        list.add(text.substring(start, end));
      }
    } catch (IOException e) {
      return List.of();
    }
    return list;
  }
}
