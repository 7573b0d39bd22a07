package dev.jlua.vm.cli;

import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.library.Arguments;
import dev.jlua.vm.library.Fields;
import dev.jlua.vm.library.system.ByteStrings;
import dev.jlua.vm.library.system.Host;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The interactive mode: reads an entry, runs it, and prints its values. */
final class Repl implements TerminalEditor.Language {
  private static final String CHUNK_NAME = "=stdin";

  private final State state;
  private final Vm vm;
  private final Session session;

  Repl(State state, Session session) {
    this.state = state;
    this.vm = state.vm;
    this.session = session;
  }

  void run() {
    LineSource source = openSource();
    try {
      int slot = vm.top();
      for (String entry = readEntry(source); entry != null; entry = readEntry(source)) {
        if (session.report(load(entry))
            && session.callReporting(slot, Vm.ALL_RESULTS)
            && vm.top() > slot) {
          print(slot);
        }
        vm.setTop(slot);
      }
    } finally {
      source.close();
    }
  }

  @Override
  public boolean isIncomplete(String text) {
    boolean incomplete = !load(text) && endsEarly(vm.get(vm.top() - 1));
    vm.pop();
    return incomplete;
  }

  @Override
  public List<String> completions(String name) {
    return Completions.of(vm, name);
  }

  private LineSource openSource() {
    Host host = state.host;
    if (host.readsFromTerminal() && host.writesToTerminal()) {
      try {
        return new TerminalEditor(this, historyFile(host), session.interrupts());
      } catch (IOException | LinkageError e) {
        // JLine is optional, and the terminal edits single lines by itself.
      }
    }
    return new PlainLines(host);
  }

  private static @Nullable String historyFile(Host host) {
    String file = host.variable("JLUA_HISTORY");
    String home = host.variable("HOME");
    return file != null || home == null ? file : home + "/.jlua_history";
  }

  private @Nullable String readEntry(LineSource source) {
    String continuation = prompt("_PROMPT2", ">> ");
    Jlua.write(state.host.output(), "");
    String entry = source.read(prompt("_PROMPT", "> "), continuation);
    while (entry != null && isIncomplete(entry)) {
      String more = source.read(continuation, continuation);
      entry = more == null ? null : entry + "\n" + more;
    }
    return entry;
  }

  private String prompt(String global, String fallback) {
    long value = Fields.get(vm, vm.globals(), global);
    return Arguments.isText(value) ? Arguments.toText(vm, value) : fallback;
  }

  /** Pushes an entry's function or its error. It is an expression if it can be read as one. */
  private boolean load(String entry) {
    boolean isMarked = entry.startsWith("=");
    boolean loaded =
        state.loader.load(
            ByteStrings.toArray("return " + entry.substring(isMarked ? 1 : 0)), CHUNK_NAME);
    if (loaded || isMarked) {
      return loaded;
    }
    int slot = vm.top() - 1;
    loaded = state.loader.load(ByteStrings.toArray(entry), CHUNK_NAME);
    long statement = vm.pop();
    if (loaded || !endsEarly(vm.get(slot))) {
      vm.set(slot, statement);
    }
    return loaded;
  }

  private boolean endsEarly(long error) {
    return Arguments.toText(vm, error).endsWith("'<eof>'");
  }

  private void print(int slot) {
    int end = vm.top();
    Fields.push(vm, vm.globals(), "print");
    for (int result = slot; result < end; result++) {
      vm.push(vm.get(result));
    }
    if (vm.protectedCall(end, 0, Vm.NO_HANDLER) != null) {
      long error = vm.pop();
      String reason = Arguments.isText(error) ? Arguments.toText(vm, error) : "(null)";
      Jlua.write(state.host.error(), "error calling 'print' (" + reason + ")\n");
    }
  }
}
