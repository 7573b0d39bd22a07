package dev.jlua.vm.tooling;

import dev.jlua.vm.jit.Policy;
import dev.jlua.vm.library.system.ExitException;
import dev.jlua.vm.library.system.Host;
import dev.jlua.vm.library.system.Stream;
import dev.jlua.vm.library.system.SystemException;
import dev.jlua.vm.library.system.ThisProcess;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The streams, environment and folder of one run of a command. A script shares them with the
 * command, so what the two write stays in order.
 */
public final class CommandProcess {
  final Host host;
  Policy defaultTier = Policy.AUTO;
  long spareJavaStack;

  /** Makes a process of its own. For each null it takes what the JVM's process has. */
  public CommandProcess(
      @Nullable InputStream in,
      @Nullable OutputStream out,
      @Nullable OutputStream err,
      @Nullable Map<String, String> environment,
      @Nullable Path folder) {
    host = new Host(in, out, err, environment, folder);
  }

  public static CommandProcess ofJvm() {
    return new CommandProcess(null, null, null, null, null);
  }

  /** Returns the bytes of the arguments that {@code main} received. */
  public static String[] arguments(String[] decoded) {
    return ThisProcess.arguments(decoded);
  }

  /** Returns the bytes of a system property. */
  public static String property(String name, String fallback) {
    return ThisProcess.property(name, fallback);
  }

  /** Returns the C library's words for a failure. */
  public static String reasonOf(IOException failure) {
    return (failure.getCause() instanceof SystemException known
            ? known
            : SystemException.of(failure))
        .reason();
  }

  /** Says that the command runs on a thread whose stack has so many bytes to spare. */
  public void setSpareJavaStack(long bytes) {
    spareJavaStack = bytes;
  }

  /** Lets tests, which see the whole VM, choose a tier that no option names. */
  public void setDefaultTier(Policy tier) {
    defaultTier = tier;
  }

  /**
   * Runs a command, closes the files that it left open, and returns the exit status. That is the
   * command's result, unless {@link #exit} or a closed pipe cut it short.
   */
  public int run(IntSupplier command) {
    try {
      try {
        return command.getAsInt();
      } finally {
        host.close();
      }
    } catch (ExitException exit) {
      return exit.status();
    }
  }

  /** Flushes all output, and returns the exception that ends {@link #run}. */
  public RuntimeException exit(int status) {
    return host.exit(status);
  }

  /** Writes to standard output, and flushes it. */
  public void printOrFail(String bytes) throws IOException {
    write(host.output(), bytes);
  }

  /** The same for text that may be lost. */
  public void print(String bytes) {
    writeQuietly(host.output(), bytes);
  }

  /** Writes to standard error. */
  public void warn(String bytes) {
    writeQuietly(host.error(), bytes);
  }

  /** Sends all that a script has buffered on its way, as far as that can be done. */
  public void flush() {
    host.flush();
  }

  /** Reads a line of standard input without its newline; null at the end, or after a failure. */
  public @Nullable String readLine() {
    Stream input = host.input();
    StringBuilder line = new StringBuilder();
    try {
      if (input.peek() < 0) {
        return null;
      }
      for (int next = input.peek(); next >= 0; next = input.peek()) {
        input.skip(1);
        if (next == '\n') {
          break;
        }
        line.append((char) next);
      }
    } catch (SystemException e) {
      return null;
    }
    return line.toString();
  }

  /** Returns the path that a file's name leads to from the working folder. */
  public Path pathOf(String name) throws IOException {
    try {
      return host.files().target(name);
    } catch (SystemException e) {
      throw new IOException(e);
    }
  }

  /** Returns the value of an environment variable, or null. */
  public @Nullable String variable(String name) {
    return host.variable(name);
  }

  public boolean readsFromTerminal() {
    return host.readsFromTerminal();
  }

  public boolean writesToTerminal() {
    return host.writesToTerminal();
  }

  public boolean reportsToTerminal() {
    return host.reportsToTerminal();
  }

  /** Whether a Ctrl-C is for a command that {@code os.execute} runs. Any thread may ask. */
  public boolean leavesInterruptToChild() {
    return host.leavesInterruptToChild();
  }

  private static void write(Stream stream, String bytes) throws IOException {
    try {
      stream.write(bytes);
      stream.flush();
    } catch (SystemException e) {
      throw new IOException(e);
    }
  }

  private static void writeQuietly(Stream stream, String bytes) {
    try {
      write(stream, bytes);
    } catch (IOException e) {
      // There is nowhere left to say so.
    }
  }
}
