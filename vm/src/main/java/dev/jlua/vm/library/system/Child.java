package dev.jlua.vm.library.system;

import dev.jlua.vm.library.system.Stream.Buffering;
import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.ProcessBuilder.Redirect;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A shell command that runs with a host's streams, environment and folder: C's {@code system} and
 * {@code popen}.
 *
 * <p>A child inherits the streams that are the process's own. Output for a stream that the host
 * supplied is copied there by a thread; supplied input is not shared, and the child's is empty.
 */
final class Child implements Device {
  private static final int COULD_NOT_RUN = 127;

  private final Process process;
  private final Closeable pipe;
  private final List<Thread> copiers = new ArrayList<>();

  private Child(Host host, String command, boolean readByUs, boolean writtenByUs)
      throws IOException {
    ProcessBuilder builder = describe(host, command);
    boolean inheritsInput = !writtenByUs && host.suppliedInput == null;
    builder.redirectInput(inheritsInput ? Redirect.INHERIT : Redirect.PIPE);
    builder.redirectOutput(
        readByUs || host.suppliedOutput != null ? Redirect.PIPE : Redirect.INHERIT);
    builder.redirectError(host.suppliedError != null ? Redirect.PIPE : Redirect.INHERIT);
    process = builder.start();
    if (!writtenByUs) {
      process.getOutputStream().close();
    }
    copy(process.getInputStream(), readByUs ? null : host.suppliedOutput);
    copy(process.getErrorStream(), host.suppliedError);
    pipe = readByUs ? process.getInputStream() : process.getOutputStream();
  }

  static int execute(Host host, String command) {
    try {
      return new Child(host, command, false, false).await() << 8;
    } catch (IOException e) {
      return COULD_NOT_RUN << 8;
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
    return process.getInputStream().read(bytes, offset, length);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    try {
      process.getOutputStream().write(bytes, offset, length);
      process.getOutputStream().flush();
    } catch (IOException e) {
      // Once the child has ended, Java says "Stream closed" instead.
      throw new IOException("Broken pipe", e);
    }
  }

  @Override
  public @Nullable FileChannel channel() {
    return null;
  }

  @Override
  public void close() throws IOException {
    try {
      pipe.close();
    } catch (IOException e) {
      // Only output that could not be written makes this fail, and that was reported then.
    }
    await();
  }

  private int await() throws IOException {
    try {
      int status = process.waitFor();
      for (Thread copier : copiers) {
        copier.join();
      }
      return status;
    } catch (InterruptedException e) {
      process.destroy();
      Thread.currentThread().interrupt();
      throw new IOException("Interrupted system call", e);
    }
  }

  private void copy(InputStream from, @Nullable OutputStream to) {
    if (to == null) {
      return;
    }
    Runnable copying =
        () -> {
          try {
            from.transferTo(to);
            to.flush();
          } catch (IOException e) {
            process.destroy();
          }
        };
    Thread copier = new Thread(copying, "jlua child output");
    copier.setDaemon(true);
    copier.start();
    copiers.add(copier);
  }

  private static ProcessBuilder describe(Host host, String command) {
    ProcessBuilder builder = new ProcessBuilder();
    boolean windows = File.separatorChar == '\\';
    // Java cannot pass on bytes that the locale's charset lacks, so a first shell spells them out.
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
    return builder.command(
        "/bin/sh", "-c", preamble + "exec /bin/sh -c " + spelled(command) + " sh", "sh");
  }

  /** A shell word, all in ASCII, that expands to the given bytes and to nothing else. */
  private static String spelled(String bytes) {
    // The shell drops newlines at the end of what printf prints, so those are quoted instead.
    int end = bytes.length();
    while (end > 0 && bytes.charAt(end - 1) == '\n') {
      end--;
    }
    StringBuilder word = new StringBuilder("\"$(printf '");
    for (int i = 0; i < end; i++) {
      char c = bytes.charAt(i);
      if (c > '~' || c < ' ' || c == '\'' || c == '\\' || c == '%' || c == '-') {
        word.append('\\').append(c >> 6).append((c >> 3) & 7).append(c & 7);
      } else {
        word.append(c);
      }
    }
    return word.append("')").append(bytes, end, bytes.length()).append('"').toString();
  }
}
