package dev.jlua.vm.cli;

import dev.jlua.LuaException;
import dev.jlua.vm.heap.value.HeapExhausted;
import dev.jlua.vm.jit.Policy;
import dev.jlua.vm.library.system.ByteStrings;
import dev.jlua.vm.library.system.ExitException;
import dev.jlua.vm.library.system.Host;
import dev.jlua.vm.library.system.Stream;
import dev.jlua.vm.library.system.SystemException;
import dev.jlua.vm.library.system.ThisProcess;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Map;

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

    private final String[] arguments;

    CommandThread(String[] arguments) {
      super(null, null, NAME, STACK_BYTES);
      this.arguments = arguments;
    }

    @Override
    public void run() {
      Interrupts interrupts = new Interrupts();
      interrupts.start();
      int status = FAILURE;
      try {
        status =
            Jlua.run(ThisProcess.arguments(arguments), Host.ofProcess(), interrupts, Policy.AUTO);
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
    return run(arguments, new Host(in, out, err, environment, folder), Policy.AUTO);
  }

  /** The same, with the tier to use if the arguments name none. */
  public static int run(String[] arguments, Host host, Policy tier) {
    String[] encoded = new String[arguments.length];
    for (int index = 0; index < arguments.length; index++) {
      encoded[index] = ByteStrings.encode(arguments[index]);
    }
    return run(encoded, host, new Interrupts(), tier);
  }

  /** Writes to a standard stream, and flushes it. */
  static void write(Stream stream, String text) {
    try {
      stream.write(text);
      stream.flush();
    } catch (SystemException e) {
      // There is nowhere left to say so.
    }
  }

  private static int run(String[] arguments, Host host, Interrupts interrupts, Policy tier) {
    try {
      try {
        return execute(arguments, host, interrupts, tier);
      } finally {
        host.close();
      }
    } catch (ExitException exit) {
      return exit.status();
    }
  }

  private static int execute(String[] arguments, Host host, Interrupts interrupts, Policy tier) {
    try {
      Options options = new Options(arguments);
      if (options.has("help")) {
        write(host.output(), Options.usage());
        return 0;
      }
      State state = new State(options, host, tier);
      try {
        return new Session(state, options, interrupts).execute();
      } finally {
        state.finish();
      }
    } catch (UsageException e) {
      write(host.error(), Options.usage() + NAME + ": " + e.getMessage() + "\n");
    } catch (LuaException tooSmallForLibraries) {
      write(host.error(), NAME + ": " + tooSmallForLibraries.getMessage() + "\n");
    } catch (HeapExhausted | OutOfMemoryError e) {
      write(host.error(), NAME + ": not enough memory\n");
    }
    return FAILURE;
  }
}
