package dev.jlua.vm.library.system;

import dev.jlua.io.ByteStrings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Tells Java how to start a shell with a command, and with a host's environment and folder. Java
 * cannot pass on bytes that the locale's charset lacks, so a first shell spells those out.
 */
final class ShellCommand {
  private static final int PIECE_LENGTH = 16_000;

  private ShellCommand() {}

  static ProcessBuilder describe(Host host, String command) {
    ProcessBuilder builder = new ProcessBuilder();
    boolean windows = ThisProcess.IS_WINDOWS;
    StringBuilder preamble = new StringBuilder();
    if (host.variables != null) {
      builder.environment().clear();
      for (Map.Entry<String, String> variable : host.variables.entrySet()) {
        String setting = variable.getKey() + "=" + variable.getValue();
        if (windows || ByteStrings.isAscii(setting)) {
          builder
              .environment()
              .put(ByteStrings.decode(variable.getKey()), ByteStrings.decode(variable.getValue()));
        } else {
          preamble.append("export ").append(spelled(setting)).append("; ");
        }
      }
    }
    if (!host.files().isInProcessFolder()) {
      String folder = FileSystem.nameOf(host.files().folder());
      if (windows || ByteStrings.isAscii(folder)) {
        builder.directory(host.files().folder().toFile());
      } else {
        preamble.append("cd ").append(spelled(folder)).append(" || exit 127; ");
      }
    }
    if (windows) {
      return builder.command("cmd.exe", "/c", ByteStrings.decode(command));
    }
    if (preamble.length() == 0 && ByteStrings.isAscii(command)) {
      return builder.command("/bin/sh", "-c", command, "sh");
    }
    // Spelling makes a command longer, and the system limits the length of each argument.
    List<String> pieces = new ArrayList<>();
    int end = endBeforeNewlines(command);
    for (int start = 0; start < end; start += PIECE_LENGTH) {
      pieces.add(escaped(command.substring(start, Math.min(start + PIECE_LENGTH, end))));
    }
    String joined = "\"$(printf %b \"$@\")" + command.substring(end) + "\"";
    builder.command("/bin/sh", "-c", preamble + "exec /bin/sh -c " + joined + " sh", "sh");
    builder.command().addAll(pieces);
    return builder;
  }

  /** A shell word, all in ASCII, that expands to the given bytes and to nothing else. */
  static String spelled(String bytes) {
    int end = endBeforeNewlines(bytes);
    return "\"$(printf %b '" + escaped(bytes.substring(0, end)) + "')" + bytes.substring(end) + '"';
  }

  /** The shell drops newlines at the end of what printf prints, so those are quoted instead. */
  private static int endBeforeNewlines(String bytes) {
    int end = bytes.length();
    while (end > 0 && bytes.charAt(end - 1) == '\n') {
      end--;
    }
    return end;
  }

  /** The ASCII text that {@code printf %b} turns into the given bytes. */
  private static String escaped(String bytes) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < bytes.length(); i++) {
      char c = bytes.charAt(i);
      if (c > '~' || c < ' ' || c == '\'' || c == '\\') {
        text.append("\\0").append(c >> 6).append((c >> 3) & 7).append(c & 7);
      } else {
        text.append(c);
      }
    }
    return text.toString();
  }
}
