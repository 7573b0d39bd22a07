package dev.jlua.tools.jlua;

import dev.jlua.Arguments;
import dev.jlua.JavaFunction;
import dev.jlua.Lua;
import dev.jlua.LuaBuilder;
import dev.jlua.LuaException;
import dev.jlua.LuaFunction;
import dev.jlua.LuaTable;
import dev.jlua.io.ByteStrings;
import dev.jlua.vm.tooling.CommandProcess;
import dev.jlua.vm.tooling.CommandState;
import org.jspecify.annotations.Nullable;

/**
 * Does what a command line asks, in the reference's order. It all happens inside one Java function,
 * which is the last line of every traceback there too. So one budget covers the whole run.
 */
final class Session implements JavaFunction {
  private static final String VERSION = "Lua 5.1.5 (jlua " + CommandState.VERSION + ")\n";

  private final CommandProcess process;
  private final CommandState state;
  private final Lua lua;
  private final JluaOptions options;
  private final ProtectedCaller caller;

  /** Null unless a heap snapshot or report is asked for. */
  private final @Nullable HeapFileWriter heapFiles;

  Session(CommandProcess process, JluaOptions options, InterruptHandler interrupts)
      throws UsageException {
    this.process = process;
    this.options = options;
    LuaBuilder builder = CommandState.builder(process);
    MemoryOptions.apply(options, builder);
    LimitOptions.apply(options, builder);
    TierOptions.apply(options, builder);
    LanguageOptions.apply(options, builder);
    if (options.has("print-ir")) {
      CommandState.printIntermediateForm(builder, process);
    }
    state = new CommandState(builder);
    lua = state.lua();
    caller = new ProtectedCaller(process, state, options.has("sandbox"), interrupts);
    boolean writesHeap = options.has("heap-snapshot") || options.has("heap-report");
    heapFiles = writesHeap ? new HeapFileWriter(options, lua, process) : null;
  }

  /** Runs everything, closes the state, and returns the exit status. */
  int execute() {
    try {
      return runAndClose();
    } finally {
      finish();
    }
  }

  /** Ends the run, however it went: also after {@code os.exit}, which skips the finalizers. */
  private void finish() {
    process.flush();
    String profile = state.profile();
    if (profile != null) {
      process.warn(profile);
    }
    if (options.has("gc-stats")) {
      process.warn(state.collectorSummary());
    }
    if (heapFiles != null) {
      heapFiles.finish();
    }
  }

  private int runAndClose() {
    int status;
    try {
      status = lua.newFunction(this).call().isTrue(1) ? 0 : Jlua.FAILURE;
    } catch (LuaException failure) {
      status = statusAfter(failure);
      if (failure.kind() == LuaException.Kind.EXIT) {
        return status;
      }
    }
    if (heapFiles != null) {
      heapFiles.write();
    }
    LuaException ending = state.close();
    return ending == null ? status : statusAfter(ending);
  }

  private int statusAfter(LuaException failure) {
    if (failure.kind() == LuaException.Kind.EXIT && failure.value() instanceof Integer status) {
      return status;
    }
    caller.report(failure);
    return Jlua.FAILURE;
  }

  @Override
  public Object call(Arguments none) {
    if (heapFiles != null) {
      state.watchScriptEnd(heapFiles::write);
    }
    if (options.has("i")) {
      // The script that runs first may be the one to fill the heap.
      state.reserveRoomForPrompt();
    }
    try {
      runInitialCode();
      runOptions();
      return true;
    } catch (LuaException failure) {
      caller.reportUnlessFinal(failure);
      return false;
    }
  }

  private void runInitialCode() {
    String code = process.variable("LUA_INIT");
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
      process.warn(VERSION);
    }
    boolean hasScript = options.script < options.words.length;
    int left = options.actions.size();
    for (JluaOptions.Action action : options.actions) {
      boolean isLast = --left == 0 && !hasScript && !interacts;
      if (action.isLibrary()) {
        run(caller.globalFunction("require"), ByteStrings.toArray(action.text()));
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
    if (process.readsFromTerminal()) {
      process.warn(VERSION);
      interact();
      return;
    }
    try {
      run(state.loadFile(null, true));
    } catch (LuaException failure) {
      // As in the reference, an error here is shown but does not change the exit status.
      caller.reportUnlessFinal(failure);
    }
  }

  private void interact() {
    caller.dropPrefix();
    state.ignoreFailures();
    state.reserveRoomForPrompt();
    new Repl(process, state, caller).run();
  }

  private void runScript(boolean isLast) {
    String[] words = options.words;
    int script = options.script;
    Object[] arguments = new Object[words.length - script - 1];
    try (LuaTable table = lua.newTable(arguments.length, script + 2)) {
      // Programs start the lowest entry to get another Lua like this one.
      table.rawSet(
          -1 - script, ByteStrings.toArray(CommandProcess.property("jlua.command", Jlua.NAME)));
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
    ProtectedCaller.release(caller.call(function, arguments));
  }
}
