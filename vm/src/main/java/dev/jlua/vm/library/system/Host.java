package dev.jlua.vm.library.system;

import dev.jlua.io.ByteStrings;
import dev.jlua.vm.library.system.Stream.Buffering;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * What a process is to a C program: standard streams, an environment, a working folder and a list
 * of open files. Each state has its own, so many can share a JVM without affecting each other.
 */
public final class Host {
  private static final int INTERRUPT_SIGNAL = 2;

  /** Java reports a child that a signal has killed as a shell would. */
  private static final int INTERRUPTED_EXIT = (128 + INTERRUPT_SIGNAL) << 8;

  private static final long SIGNAL_DELAY_NANOSECONDS = 100_000_000;

  /** Which streams the host supplied. The others are the process's own, which children inherit. */
  final boolean suppliesInput;

  final boolean suppliesOutput;
  final boolean suppliesError;

  /** The environment in byte strings, or null for the process's own. */
  final @Nullable Map<String, String> variables;

  private final FileSystem files;
  private final FileLocks locks = new FileLocks();
  private final Lock writing = new ReentrantLock();
  private final Stream input;
  private final Stream output;
  private final Stream error;
  private final Set<Stream> opened = new LinkedHashSet<>();
  private @Nullable SystemException refusal;
  private volatile boolean awaitsChild;
  private volatile boolean childWasInterrupted;

  /** Makes a host. For each null it takes what the JVM's process has. */
  public Host(
      @Nullable InputStream in,
      @Nullable OutputStream out,
      @Nullable OutputStream err,
      @Nullable Map<String, String> environment,
      @Nullable Path folder) {
    suppliesInput = in != null;
    suppliesOutput = out != null;
    suppliesError = err != null;
    variables = environment == null ? null : encode(environment);
    files = new FileSystem(folder);
    InputStream source = in != null ? in : ProcessStreams.IN;
    input = new Stream(this, new StreamDevice(source, null, writing), true, false, Buffering.FULL);
    boolean terminal = out == null && ThisProcess.isTerminal(1);
    output =
        sink(out != null ? out : ProcessStreams.OUT, terminal ? Buffering.LINE : Buffering.FULL);
    error = sink(err != null ? err : ProcessStreams.ERR, Buffering.NONE);
  }

  /** A host with the streams, environment and folder of the JVM's process. */
  public static Host ofProcess() {
    return new Host(null, null, null, null, null);
  }

  /** Standard input. */
  public Stream input() {
    return input;
  }

  /** Standard output. */
  public Stream output() {
    return output;
  }

  /** Standard error. */
  public Stream error() {
    return error;
  }

  /** Whether standard input is a terminal. */
  public boolean readsFromTerminal() {
    return !suppliesInput && ThisProcess.isTerminal(0);
  }

  /** Whether standard output is a terminal. */
  public boolean writesToTerminal() {
    return !suppliesOutput && ThisProcess.isTerminal(1);
  }

  /** Whether standard error is a terminal. */
  public boolean reportsToTerminal() {
    return !suppliesError && ThisProcess.isTerminal(2);
  }

  /** The value of an environment variable, or null. */
  public @Nullable String variable(String name) {
    return variables == null ? ThisProcess.variable(name) : variables.get(name);
  }

  /** The files, as seen from this host's working folder. */
  public FileSystem files() {
    return files;
  }

  /** The locks that this host holds on files. */
  public FileLocks locks() {
    return locks;
  }

  /** Opens a file with a mode of C's {@code fopen}. */
  public Stream open(String name, String mode) throws SystemException {
    return track(FileOpener.open(this, name, mode));
  }

  /** Opens a new file that has no name and goes away when it is closed. */
  public Stream openTemporary() throws SystemException {
    return track(FileOpener.openTemporary(this));
  }

  /** Starts a shell command, with its output ("r") or its input ("w") as a stream. */
  public Stream openPipe(String command, String mode) throws SystemException {
    flush();
    return track(Child.openPipe(this, command, mode));
  }

  /** Runs a shell command, and returns its status as C's {@code system} does. */
  public int execute(String command) {
    childWasInterrupted = false;
    awaitsChild = true;
    try {
      int status = Child.execute(this, command);
      if (status == INTERRUPTED_EXIT && !suppliesInput && !childWasInterrupted) {
        // A terminal signals both processes, and the child may have been the quicker.
        LockSupport.parkNanos(SIGNAL_DELAY_NANOSECONDS);
      }
      return status == INTERRUPTED_EXIT && childWasInterrupted ? INTERRUPT_SIGNAL : status;
    } finally {
      awaitsChild = false;
    }
  }

  /** Whether a Ctrl-C is for the command that {@link #execute} is running. Any thread may ask. */
  public boolean leavesInterruptToChild() {
    boolean isForChild = awaitsChild;
    childWasInterrupted = isForChild;
    return isForChild;
  }

  /** Sends all buffered output on its way, as far as that can be done. */
  public void flush() {
    for (Stream stream : opened) {
      stream.drainQuietly();
    }
    error.drainQuietly();
    output.drainQuietly();
  }

  /** Sends what standard output has buffered on its way. */
  public void flushOutput() {
    output.drainQuietly();
  }

  /** Says that no script will run for a while. */
  public void rest() {
    output.dropBuffer();
    error.dropBuffer();
  }

  /** Flushes all output, and returns the exception that ends the program. */
  public ExitException exit(int status) {
    flush();
    return new ExitException(status & 0xff);
  }

  /** Closes the files that are still open, and flushes the standard streams. */
  public void close() {
    for (Stream stream : opened.toArray(new Stream[0])) {
      try {
        stream.close();
      } catch (SystemException e) {
        // As at the end of a C program, there is nobody left to tell.
      }
    }
    flush();
    input.giveBackInput();
    files.close();
  }

  /** Notes that a stream which the host supplied has failed, and returns the error's message. */
  public String noteRefusal(SystemException failure) {
    refusal = failure;
    return messageOf(failure);
  }

  /** Returns what the host's stream threw, if an error's text tells of the last such failure. */
  public @Nullable Throwable causeOfRefusal(String text) {
    return refusal != null && text.contains(ByteStrings.decode(messageOf(refusal)))
        ? refusal.getCause()
        : null;
  }

  public void forgetRefusal() {
    refusal = null;
  }

  private static String messageOf(SystemException refusal) {
    return "cannot write output: " + refusal.reason();
  }

  /** Whether a stream writes to one that the host supplied. */
  boolean isSuppliedSink(Stream stream) {
    return stream == output ? suppliesOutput : stream == error && suppliesError;
  }

  void forget(Stream stream) {
    opened.remove(stream);
  }

  /** Shows an unfinished line on a terminal, before the program waits for an answer to it. */
  void showPrompt() {
    if (output.isLineBuffered()) {
      output.drainQuietly();
    }
  }

  private Stream track(Stream stream) {
    opened.add(stream);
    return stream;
  }

  private Stream sink(OutputStream out, Buffering buffering) {
    return new Stream(this, new StreamDevice(null, out, writing), false, true, buffering);
  }

  private static Map<String, String> encode(Map<String, String> environment) {
    Map<String, String> bytes = new HashMap<>();
    for (Map.Entry<String, String> entry : environment.entrySet()) {
      bytes.put(ByteStrings.encode(entry.getKey()), ByteStrings.encode(entry.getValue()));
    }
    return bytes;
  }

  /** Made once, because a descriptor keeps every stream that was ever made for it. */
  private static final class ProcessStreams {
    static final InputStream IN = new FileInputStream(FileDescriptor.in);
    static final OutputStream OUT = new FileOutputStream(FileDescriptor.out);
    static final OutputStream ERR = new FileOutputStream(FileDescriptor.err);
  }
}
