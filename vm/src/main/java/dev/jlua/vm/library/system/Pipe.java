package dev.jlua.vm.library.system;

import java.io.Closeable;
import java.io.File;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A pipe to or from a child, while that child is being started.
 *
 * <p>Java closes its pipes as soon as the child ends, though the child's own children may still be
 * using them, and it has no call that just makes a pipe. So an idle shell is started for the sake
 * of its output pipe, both ends are opened anew by their name under {@code /proc}, and {@link
 * #close} sends the shell away. Without {@code /proc}, Java's own pipe has to do.
 */
final class Pipe implements Closeable {
  private static final boolean CAN_REOPEN = procShowsOurProcesses();

  private final @Nullable Process lender;

  Pipe() throws IOException {
    lender =
        CAN_REOPEN
            ? new ProcessBuilder("/bin/sh", "-c", "read line")
                .redirectError(Redirect.DISCARD)
                .start()
            : null;
  }

  /** What makes a child read from this pipe. */
  Redirect asInput() {
    return lender == null ? Redirect.PIPE : Redirect.from(nameIn(lender));
  }

  /** What makes a child write to this pipe. */
  Redirect asOutput() {
    return lender == null ? Redirect.PIPE : Redirect.to(nameIn(lender));
  }

  /** Opens our end, given the stream that Java has for that end. */
  InputStream openReader(InputStream javas) throws IOException {
    return lender == null ? javas : new FileInputStream(nameIn(lender));
  }

  OutputStream openWriter(OutputStream javas) throws IOException {
    return lender == null ? javas : new FileOutputStream(nameIn(lender));
  }

  /** Leaves the pipe to the ends that have been opened. */
  @Override
  public void close() throws IOException {
    if (lender != null) {
      // Java would read the pipe empty when the shell ends, unless its own end is closed by then.
      lender.getInputStream().close();
      lender.getOutputStream().close();
    }
  }

  private static File nameIn(Process lender) {
    return new File("/proc/" + lender.pid() + "/fd/1");
  }

  /** In a container, {@code /proc} can be another's, where our numbers mean other processes. */
  private static boolean procShowsOurProcesses() {
    try {
      String self = Files.readSymbolicLink(Path.of("/proc/self")).toString();
      return self.equals(Long.toString(ProcessHandle.current().pid()));
    } catch (IOException e) {
      return false;
    }
  }
}
