package dev.jlua.tools.heap;

import dev.jlua.io.ByteStrings;
import dev.jlua.vm.tooling.CommandProcess;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Arrays;

/** The {@code jlua-heap} command, which answers questions about heap snapshots. */
public final class JluaHeap {
  private JluaHeap() {}

  /** Runs the command as the JVM's process. */
  public static void main(String[] arguments) {
    System.exit(HeapCommand.run(CommandProcess.arguments(arguments), CommandProcess.ofJvm()));
  }

  /** Runs the command apart from the rest of the JVM, and returns its exit status. */
  public static int run(String[] arguments, OutputStream out, OutputStream err, Path folder) {
    String[] encoded = Arrays.stream(arguments).map(ByteStrings::encode).toArray(String[]::new);
    return HeapCommand.run(
        encoded, new CommandProcess(InputStream.nullInputStream(), out, err, null, folder));
  }
}
