package dev.jlua.tools.jlua;

import dev.jlua.vm.tooling.CommandProcess;
import org.jspecify.annotations.Nullable;

/** Lines from standard input. Like the reference, it echoes them if no terminal has done so. */
final class PlainLineSource implements LineSource {
  private final CommandProcess process;

  PlainLineSource(CommandProcess process) {
    this.process = process;
  }

  @Override
  public @Nullable String read(String prompt, String continuation) {
    process.print(prompt);
    String line = process.readLine();
    if (line != null && !process.readsFromTerminal()) {
      process.print(line + "\n");
    }
    return line;
  }

  @Override
  public void close() {
    process.print("\n");
  }
}
