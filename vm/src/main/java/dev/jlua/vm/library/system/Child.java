package dev.jlua.vm.library.system;

import dev.jlua.vm.library.system.Stream.Buffering;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.ProcessBuilder.Redirect;
import java.util.ArrayList;
import java.util.List;

/**
 * A shell command that runs with a host's streams, environment and folder: C's {@code system} and
 * {@code popen}.
 *
 * <p>A child inherits the streams that are the process's own. Output for a stream that the host
 * supplied is copied there by a thread; supplied input is not shared, and the child's is empty.
 *
 * <p>An interrupt never kills a child, which may be halfway through writing a file.
 */
final class Child implements Device {
  private static final int COULD_NOT_RUN = 127;

  private final Process process;
  private final List<OutputCopier> copiers = new ArrayList<>();
  private final boolean writtenByUs;
  private InputStream output = InputStream.nullInputStream();
  private OutputStream input = OutputStream.nullOutputStream();

  private Child(Host host, String command, boolean readByUs, boolean writtenByUs)
      throws IOException {
    this.writtenByUs = writtenByUs;
    ProcessBuilder builder = ShellCommand.describe(host, command);
    try (Pipe in = writtenByUs ? new Pipe() : null;
        Pipe out = readByUs || host.suppliesOutput ? new Pipe() : null;
        Pipe err = host.suppliesError ? new Pipe() : null) {
      Redirect unfed = host.suppliesInput ? Redirect.PIPE : Redirect.INHERIT;
      process =
          builder
              .redirectInput(in == null ? unfed : in.asInput())
              .redirectOutput(out == null ? Redirect.INHERIT : out.asOutput())
              .redirectError(err == null ? Redirect.INHERIT : err.asOutput())
              .start();
      if (in == null) {
        process.getOutputStream().close();
      } else {
        input = in.openWriter(process.getOutputStream());
      }
      if (out != null && readByUs) {
        output = out.openReader(process.getInputStream());
      } else if (out != null) {
        copy(out.openReader(process.getInputStream()), host.output());
      }
      if (err != null) {
        copy(err.openReader(process.getErrorStream()), host.error());
      }
    }
  }

  /** Returns the status as C's {@code system} does. An interrupt ends the wait, with -1. */
  static int execute(Host host, String command) {
    int status;
    try {
      status = new Child(host, command, false, false).await();
    } catch (IOException e) {
      status = COULD_NOT_RUN;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return -1;
    }
    return ThisProcess.IS_WINDOWS ? status : status << 8;
  }

  /** Runs a command that does a system call which Java lacks, and says whether it succeeded. */
  static boolean runQuietly(String command) {
    try {
      ProcessBuilder builder = new ProcessBuilder("/bin/sh", "-c", command);
      Process process =
          builder.redirectOutput(Redirect.DISCARD).redirectError(Redirect.DISCARD).start();
      return process.onExit().join().exitValue() == 0;
    } catch (IOException e) {
      return false;
    }
  }

  static Stream openPipe(Host host, String command, String mode) throws SystemException {
    String direction = mode.replace("e", "");
    boolean reads = direction.equals("r");
    if (!reads && !direction.equals("w")) {
      throw new SystemException(SystemException.INVALID_ARGUMENT);
    }
    try {
      return new Stream(
          host, new Child(host, command, reads, !reads), reads, !reads, Buffering.FULL);
    } catch (IOException e) {
      throw SystemException.of(e);
    }
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    return output.read(bytes, offset, length);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    try {
      input.write(bytes, offset, length);
      input.flush();
    } catch (IOException e) {
      // Once the child has ended, Java's own pipe says "Stream closed" instead.
      throw SystemException.asIoException(SystemException.BROKEN_PIPE);
    }
  }

  /** What was written has arrived only when the child has ended, so no interrupt ends that wait. */
  @Override
  public void close() throws IOException {
    output.close();
    try {
      input.close();
    } catch (IOException e) {
      // Only output that could not be written makes this fail, and that was reported then.
    }
    boolean wasInterrupted = false;
    do {
      try {
        await();
        break;
      } catch (InterruptedException e) {
        wasInterrupted = true;
      }
    } while (writtenByUs);
    if (wasInterrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private int await() throws InterruptedException {
    int status = process.waitFor();
    for (OutputCopier copier : copiers) {
      copier.awaitChildsOutput();
    }
    return status;
  }

  private void copy(InputStream from, Stream to) {
    OutputCopier copier = new OutputCopier(process, from, to.device());
    copier.start();
    copiers.add(copier);
  }
}
