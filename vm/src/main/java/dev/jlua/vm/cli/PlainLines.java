package dev.jlua.vm.cli;

import dev.jlua.vm.library.system.Host;
import dev.jlua.vm.library.system.Stream;
import dev.jlua.vm.library.system.SystemException;
import org.jspecify.annotations.Nullable;

/** Lines from standard input. Like the reference, it echoes them if no terminal has done so. */
final class PlainLines implements LineSource {
  private final Host host;

  PlainLines(Host host) {
    this.host = host;
  }

  @Override
  public @Nullable String read(String prompt, String continuation) {
    Jlua.write(host.output(), prompt);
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
    if (!host.readsFromTerminal()) {
      Jlua.write(host.output(), line + "\n");
    }
    return line.toString();
  }

  @Override
  public void close() {
    Jlua.write(host.output(), "\n");
  }
}
