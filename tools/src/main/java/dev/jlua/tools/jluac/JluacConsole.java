package dev.jlua.tools.jluac;

import dev.jlua.chunk.view.Palette;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintStream;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** The command's three streams. */
final class JluacConsole {
  private static final String ERASE_LINE = "\r\033[K";

  private final InputStream in;
  private final OutputStream out;
  private final Writer text;
  private final PrintStream err;
  private final boolean isProcess;
  private boolean showsProgress;

  /** Takes {@code isProcess} if these are the process's own streams, which may be a terminal. */
  JluacConsole(InputStream in, OutputStream out, OutputStream err, boolean isProcess) {
    this.in = in;
    this.out = out;
    this.text = new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.ISO_8859_1));
    this.err = new PrintStream(err, true, StandardCharsets.ISO_8859_1);
    this.isProcess = isProcess;
  }

  static JluacConsole ofProcess() {
    return new JluacConsole(
        System.in,
        new FileOutputStream(FileDescriptor.out),
        new FileOutputStream(FileDescriptor.err),
        true);
  }

  InputStream in() {
    return in;
  }

  Writer text() {
    return text;
  }

  /** Returns the standard output for a chunk, after all the text so far. */
  OutputStream binary() throws IOException {
    text.flush();
    return out;
  }

  void report(JluacException failure) {
    clearProgress();
    err.print(failure.report());
  }

  /** Returns colours if the output is a terminal and NO_COLOR does not forbid them. */
  Palette palette() {
    String noColour = System.getenv("NO_COLOR");
    return (noColour == null || noColour.isEmpty()) && isTerminal(1)
        ? Palette.COLOUR
        : Palette.PLAIN;
  }

  boolean canShowProgress() {
    return isTerminal(2);
  }

  void showProgress(int done, int total) {
    err.print(ERASE_LINE + "checked " + done + " of " + total);
    showsProgress = true;
  }

  void clearProgress() {
    if (showsProgress) {
      err.print(ERASE_LINE);
      showsProgress = false;
    }
  }

  // Java's console speaks only of input and output together, so ask Linux where it can be asked.
  @SuppressWarnings("SystemConsoleNull")
  private boolean isTerminal(int descriptor) {
    if (!isProcess || "dumb".equals(System.getenv("TERM"))) {
      return false;
    }
    try {
      String device = Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor)).toString();
      return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
    } catch (IOException e) {
      return System.console() != null;
    }
  }
}
