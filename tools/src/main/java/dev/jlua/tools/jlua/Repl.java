package dev.jlua.tools.jlua;

import dev.jlua.LuaException;
import dev.jlua.LuaFunction;
import dev.jlua.LuaTable;
import dev.jlua.LuaValues;
import dev.jlua.vm.tooling.CommandProcess;
import dev.jlua.vm.tooling.CommandState;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The interactive mode: reads an entry, runs it, and prints its values. */
final class Repl implements TerminalEditor.Language {
  private static final String CHUNK_NAME = "=stdin";

  private final CommandProcess process;
  private final CommandState state;
  private final ProtectedCaller caller;

  Repl(CommandProcess process, CommandState state, ProtectedCaller caller) {
    this.process = process;
    this.state = state;
    this.caller = caller;
  }

  /** Each entry has a budget of its own, and waiting for one is not counted. */
  void run() {
    LineSource source = openSource();
    try {
      for (String entry = readEntry(source); entry != null; entry = readEntry(source)) {
        evaluate(entry);
      }
    } finally {
      source.close();
      state.restartLimits();
    }
  }

  private void evaluate(String entry) {
    try {
      LuaValues results = caller.call(load(entry));
      if (results.size() > 0) {
        print(results);
      }
    } catch (LuaException failure) {
      if (failure.kind() == LuaException.Kind.EXIT) {
        throw failure;
      }
      caller.report(failure);
    }
  }

  @Override
  public boolean isIncomplete(String text) {
    try {
      load(text).close();
      return false;
    } catch (LuaException failure) {
      return endsEarly(failure);
    }
  }

  @Override
  public List<String> completions(String name) {
    return NameCompleter.of(state, name);
  }

  private LineSource openSource() {
    if (process.readsFromTerminal() && process.writesToTerminal()) {
      try {
        return new TerminalEditor(this, historyFile(), caller.interrupts);
      } catch (IOException | LinkageError e) {
        // Without JLine, the terminal edits single lines by itself.
      }
    }
    return new PlainLineSource(process);
  }

  private @Nullable String historyFile() {
    String file = process.variable("JLUA_HISTORY");
    String home = process.variable("HOME");
    return file != null || home == null ? file : home + "/.jlua_history";
  }

  private @Nullable String readEntry(LineSource source) {
    String continuation = prompt("_PROMPT2", ">> ");
    process.print("");
    String entry = source.read(prompt("_PROMPT", "> "), continuation);
    while (entry != null && isIncomplete(entry)) {
      String more = source.read(continuation, continuation);
      entry = more == null ? null : entry + "\n" + more;
    }
    return entry;
  }

  private String prompt(String global, String fallback) {
    try (LuaTable globals = state.lua().globals()) {
      Object value = globals.rawGet(global);
      ProtectedCaller.release(LuaValues.of(value));
      return Objects.requireNonNullElse(ProtectedCaller.text(value), fallback);
    }
  }

  /** An entry is an expression if it can be read as one. */
  private LuaFunction load(String entry) {
    state.restartLimits();
    boolean isMarked = entry.startsWith("=");
    try {
      return state.load("return " + entry.substring(isMarked ? 1 : 0), CHUNK_NAME, false);
    } catch (LuaException asExpression) {
      if (isMarked) {
        throw asExpression;
      }
      try {
        return state.load(entry, CHUNK_NAME, false);
      } catch (LuaException asStatement) {
        throw endsEarly(asExpression) ? asExpression : asStatement;
      }
    }
  }

  private static boolean endsEarly(LuaException failure) {
    return String.valueOf(failure.getMessage()).endsWith("'<eof>'");
  }

  private void print(LuaValues results) {
    try (LuaFunction print = caller.globalFunction("print")) {
      ProtectedCaller.release(print.call(results.toList().toArray()));
    } catch (LuaException failure) {
      if (ProtectedCaller.isFinal(failure)) {
        throw failure;
      }
      String reason = Objects.requireNonNullElse(ProtectedCaller.text(failure.value()), "(null)");
      process.warn("error calling 'print' (" + reason + ")\n");
    } finally {
      ProtectedCaller.release(results);
    }
  }
}
