package dev.jlua.vm.cli;

import dev.jlua.Arguments;
import dev.jlua.JavaFunction;
import dev.jlua.Lua;
import dev.jlua.LuaException;
import dev.jlua.LuaFunction;
import dev.jlua.LuaTable;
import dev.jlua.vm.host.setup.Version;
import dev.jlua.vm.library.system.ByteStrings;
import dev.jlua.vm.library.system.ThisProcess;
import org.jspecify.annotations.Nullable;

/**
 * Does what a command line asks, in the reference's order. It all happens inside one Java function,
 * which is the last line of every traceback there too. So one budget covers the whole run.
 */
final class Session implements JavaFunction {
  private static final String VERSION = "Lua 5.1.5 (jlua " + Version.NUMBER + ")\n";

  private final State state;
  private final Lua lua;
  private final Options options;
  private final Runner runner;

  Session(State state, Options options, Interrupts interrupts) {
    this.state = state;
    this.lua = state.lua;
    this.options = options;
    this.runner = new Runner(state, options.has("sandbox"), interrupts);
  }

  /** Runs everything, closes the state, and returns the exit status. */
  int execute() {
    int status;
    try {
      status = lua.newFunction(this).call().isTrue(1) ? 0 : Jlua.FAILURE;
    } catch (LuaException failure) {
      status = statusAfter(failure);
      if (failure.kind() == LuaException.Kind.EXIT) {
        return status;
      }
    }
    if (state.inspection != null) {
      state.inspection.write();
    }
    LuaException ending = state.close();
    return ending == null ? status : statusAfter(ending);
  }

  private int statusAfter(LuaException failure) {
    if (failure.kind() == LuaException.Kind.EXIT && failure.value() instanceof Integer status) {
      return status;
    }
    runner.report(failure);
    return Jlua.FAILURE;
  }

  @Override
  public Object call(Arguments none) {
    if (state.inspection != null) {
      state.inspection.scriptEnd.watchFailures();
    }
    try {
      runInitialCode();
      runOptions();
      return true;
    } catch (LuaException failure) {
      runner.reportUnlessFinal(failure);
      return false;
    }
  }

  private void runInitialCode() {
    String code = state.host.variable("LUA_INIT");
    if (code != null) {
      run(
          code.startsWith("@")
              ? state.loadFile(code.substring(1), false)
              : state.load(code, "=LUA_INIT", false));
    }
  }

  private void runOptions() {
    boolean interacts = options.has("i");
    boolean showsVersion = options.has("v") || options.has("version") || interacts;
    if (showsVersion) {
      Jlua.write(state.host.error(), VERSION);
    }
    boolean hasScript = options.script < options.words.length;
    int left = options.actions.size();
    for (Options.Action action : options.actions) {
      boolean isLast = --left == 0 && !hasScript && !interacts;
      if (action.isLibrary()) {
        run(runner.globalFunction("require"), ByteStrings.toArray(action.text()));
      } else {
        run(state.load(action.text(), "=(command line)", isLast));
      }
    }
    if (hasScript) {
      runScript(!interacts);
    }
    if (interacts) {
      interact();
    } else if (!hasScript && !options.has("e") && !showsVersion) {
      runInput();
    }
  }

  private void runInput() {
    if (state.host.readsFromTerminal()) {
      Jlua.write(state.host.error(), VERSION);
      interact();
      return;
    }
    try {
      run(state.loadFile(null, true));
    } catch (LuaException failure) {
      // As in the reference, an error here is shown but does not change the exit status.
      runner.reportUnlessFinal(failure);
    }
  }

  private void interact() {
    runner.dropPrefix();
    if (state.inspection != null) {
      state.inspection.scriptEnd.ignoreFailures();
    }
    new Repl(state, runner).run();
  }

  private void runScript(boolean isLast) {
    String[] words = options.words;
    int script = options.script;
    Object[] arguments = new Object[words.length - script - 1];
    try (LuaTable table = lua.newTable(arguments.length, script + 2)) {
      // Programs start the lowest entry to get another Lua like this one.
      table.rawSet(
          -1 - script, ByteStrings.toArray(ThisProcess.property("jlua.command", Jlua.NAME)));
      for (int index = 0; index < words.length; index++) {
        byte[] word = ByteStrings.toArray(words[index]);
        table.rawSet(index - script, word);
        if (index > script) {
          arguments[index - script - 1] = word;
        }
      }
      try (LuaTable globals = lua.globals()) {
        globals.set("arg", table);
      }
    }
    boolean isInput = words[script].equals("-") && !options.has("--");
    run(state.loadFile(isInput ? null : words[script], isLast), arguments);
  }

  private void run(LuaFunction function, @Nullable Object... arguments) {
    Runner.release(runner.call(function, arguments));
  }
}
