package dev.jlua.tools.jlua;

import dev.jlua.LuaException;
import dev.jlua.io.ByteStrings;
import dev.jlua.vm.tooling.CommandProcess;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.IntSupplier;

/** The {@code jlua} command. */
public final class Jlua {
  static final String NAME = "jlua";
  static final int FAILURE = 1;

  private Jlua() {}

  /** Runs the command as the JVM's process. */
  public static void main(String[] arguments) {
    new CommandThread(arguments).start();
  }

  /** Runs the command on a stack that holds all the nesting that Lua allows, whatever -Xss says. */
  private static final class CommandThread extends Thread {
    private static final long STACK_BYTES = 8 << 20;

    /**
     * So much more lets compiled code recurse as deep as Lua allows. It takes memory only when it
     * is used.
     */
    private static final long SPARE_STACK_BYTES = 24 << 20;

    private final String[] arguments;

    CommandThread(String[] arguments) {
      super(null, null, NAME, STACK_BYTES + SPARE_STACK_BYTES);
      this.arguments = arguments;
    }

    @Override
    public void run() {
      InterruptHandler interrupts = new InterruptHandler();
      interrupts.start();
      int status = FAILURE;
      try {
        CommandProcess process = CommandProcess.ofJvm();
        process.setSpareJavaStack(SPARE_STACK_BYTES);
        status = Jlua.run(CommandProcess.arguments(arguments), process, interrupts);
      } catch (RuntimeException | Error fault) {
        getUncaughtExceptionHandler().uncaughtException(this, fault);
      }
      if (status != 0) {
        System.exit(status);
      }
    }
  }

  /**
   * Runs the command on the calling thread, apart from the rest of the JVM, and returns its exit
   * status. Lua sees the arguments and the environment in UTF-8.
   */
  public static int run(
      String[] arguments,
      InputStream in,
      OutputStream out,
      OutputStream err,
      Map<String, String> environment,
      Path folder) {
    return run(arguments, new CommandProcess(in, out, err, environment, folder));
  }

  /** The same, in a process that the caller has made. */
  public static int run(String[] arguments, CommandProcess process) {
    String[] encoded = new String[arguments.length];
    for (int index = 0; index < arguments.length; index++) {
      encoded[index] = ByteStrings.encode(arguments[index]);
    }
    return run(encoded, process, new InterruptHandler());
  }

  private static int run(String[] arguments, CommandProcess process, InterruptHandler interrupts) {
    return process.run(new Invocation(arguments, process, interrupts));
  }

  /** Not a lambda, since a JVM's first one costs several milliseconds. */
  private record Invocation(String[] arguments, CommandProcess process, InterruptHandler interrupts)
      implements IntSupplier {
    @Override
    public int getAsInt() {
      try {
        JluaOptions options = new JluaOptions(arguments);
        if (options.has("help")) {
          process.print(JluaOptions.usage());
          return 0;
        }
        return new Session(process, options, interrupts).execute();
      } catch (UsageException e) {
        process.warn(JluaOptions.usage() + NAME + ": " + e.getMessage() + "\n");
      } catch (LuaException tooSmallForLibraries) {
        process.warn(NAME + ": " + tooSmallForLibraries.getMessage() + "\n");
      } catch (OutOfMemoryError e) {
        process.warn(NAME + ": not enough memory\n");
      }
      return FAILURE;
    }
  }
}
