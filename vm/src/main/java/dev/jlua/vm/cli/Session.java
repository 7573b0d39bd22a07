package dev.jlua.vm.cli;

import static dev.jlua.vm.heap.Values.NIL;

import dev.jlua.vm.heap.Tables;
import dev.jlua.vm.heap.Values;
import dev.jlua.vm.interpreter.NativeLibrary;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.library.Arguments;
import dev.jlua.vm.library.Fields;
import dev.jlua.vm.library.Results;
import dev.jlua.vm.library.system.ByteStrings;
import org.jspecify.annotations.Nullable;

/**
 * Does what a command line asks, in the reference's order. It all happens inside one native
 * function, which is the last line of every traceback there too.
 */
final class Session extends NativeLibrary implements Runnable {
  private static final int MAIN = 0;
  private static final int ADD_TRACEBACK = 1;
  private static final String VERSION = "Lua 5.1.5 (jlua 0.1.0)\n";

  private final State state;
  private final Vm vm;
  private final Options options;
  private final Interrupts interrupts;
  private String messagePrefix = Jlua.NAME + ": ";
  private boolean succeeded;

  Session(State state, Options options, Interrupts interrupts) {
    this.state = state;
    this.vm = state.vm;
    this.options = options;
    this.interrupts = interrupts;
  }

  /** Runs everything, closes the state, and returns the exit status. */
  int execute() {
    int slot = vm.top();
    vm.push(vm.newNative(this, MAIN, 0));
    boolean finished = report(vm.protectedCall(slot, 0, Vm.NO_HANDLER) == null);
    if (state.inspection != null) {
      state.inspection.write();
    }
    vm.close();
    return finished && succeeded ? 0 : Jlua.FAILURE;
  }

  Interrupts interrupts() {
    return interrupts;
  }

  /** Handles Ctrl-C, on another thread. */
  @Override
  public void run() {
    vm.safepoints.raiseSoon("interrupted!");
  }

  @Override
  protected int call(Vm unused, int id) {
    if (id == ADD_TRACEBACK) {
      return addTraceback();
    }
    if (state.inspection != null) {
      state.inspection.scriptEnd.watchFailures();
    }
    succeeded = runInitialCode() && runOptions();
    return 0;
  }

  @Override
  protected String nameOf(int id) {
    return id == MAIN ? "jlua" : "jlua error handler";
  }

  /**
   * Calls the function in a slot with the values above it, and reports any error with a traceback.
   * The results start in that slot.
   */
  boolean callReporting(int slot, int wanted) {
    vm.push(NIL);
    for (int above = vm.top() - 1; above > slot; above--) {
      vm.set(above, vm.get(above - 1));
    }
    vm.set(slot, vm.newNative(this, ADD_TRACEBACK, 0));
    interrupts.onNext(this);
    boolean returned = vm.protectedCall(slot + 1, wanted, slot) == null;
    interrupts.onNext(null);
    for (int below = slot; below < vm.top() - 1; below++) {
      vm.set(below, vm.get(below + 1));
    }
    vm.pop();
    return report(returned);
  }

  /** Unless a step succeeded, pops its error and shows it. */
  boolean report(boolean stepSucceeded) {
    if (!stepSucceeded) {
      long error = vm.pop();
      if (error != NIL) {
        String message =
            Arguments.isText(error)
                ? Arguments.toText(vm, error)
                : "(error object is not a string)";
        Jlua.write(state.host.error(), messagePrefix + state.loader.withHint(message) + "\n");
      }
    }
    return stepSucceeded;
  }

  private boolean runInitialCode() {
    String code = state.host.variable("LUA_INIT");
    return code == null
        || (code.startsWith("@")
            ? runFile(code.substring(1), false)
            : runText(code, "=LUA_INIT", false));
  }

  private boolean runOptions() {
    boolean showsVersion = options.has("v") || options.has("version") || options.has("i");
    if (showsVersion) {
      Jlua.write(state.host.error(), VERSION);
    }
    boolean hasScript = options.script < options.words.length;
    for (Options.Action action : options.actions) {
      boolean isLast = !hasScript && action == options.actions.get(options.actions.size() - 1);
      if (!(action.isLibrary()
          ? require(action.text())
          : runText(action.text(), "=(command line)", isLast))) {
        return false;
      }
    }
    if (hasScript && !runScript()) {
      return false;
    }
    if (options.has("i")) {
      interact();
    } else if (!hasScript && !options.has("e") && !showsVersion) {
      if (state.host.readsFromTerminal()) {
        Jlua.write(state.host.error(), VERSION);
        interact();
      } else {
        // As in the reference, an error here is shown but does not change the exit status.
        runFile(null, true);
      }
    }
    return true;
  }

  private void interact() {
    messagePrefix = "";
    if (state.inspection != null) {
      state.inspection.scriptEnd.ignoreFailures();
    }
    new Repl(state, this).run();
  }

  private boolean require(String name) {
    int slot = vm.top();
    Fields.push(vm, vm.globals(), "require");
    vm.push(vm.string(name));
    return callReporting(slot, 0);
  }

  private boolean runText(String code, String chunkName, boolean isLast) {
    return report(state.loader.load(ByteStrings.toArray(code), chunkName))
        && runChunk(vm.top() - 1, isLast);
  }

  private boolean runFile(@Nullable String name, boolean isLast) {
    return report(state.loader.loadFile(name)) && runChunk(vm.top() - 1, isLast);
  }

  private boolean runScript() {
    String[] words = options.words;
    int script = options.script;
    long table = Fields.pushTable(vm, words.length - script - 1, script + 2);
    // Programs start the lowest entry to get another Lua like this one.
    String command = ByteStrings.encode(System.getProperty("jlua.command", Jlua.NAME));
    for (int index = -1; index < words.length; index++) {
      Tables.setIndex(
          vm.heap, table, index - script, vm.string(index < 0 ? command : words[index]));
    }
    Fields.assign(vm, vm.globals(), "arg", table);
    vm.pop();
    int slot = vm.top();
    boolean isInput = words[script].equals("-") && !options.has("--");
    if (!report(state.loader.loadFile(isInput ? null : words[script]))) {
      return false;
    }
    for (int index = script + 1; index < words.length; index++) {
      vm.push(vm.string(words[index]));
    }
    return runChunk(slot, true);
  }

  private boolean runChunk(int slot, boolean isLast) {
    if (state.inspection != null && isLast && !options.has("i")) {
      state.inspection.scriptEnd.watchReturn(slot);
    }
    return callReporting(slot, 0);
  }

  /** The message handler. It uses whatever {@code debug.traceback} the program has left there. */
  private int addTraceback() {
    long message = vm.argument(1);
    if (Arguments.isText(message)) {
      long debug = Fields.push(vm, vm.globals(), "debug");
      if (Values.isTable(debug) && Values.isFunction(Fields.push(vm, debug, "traceback"))) {
        vm.push(message);
        vm.push(Values.number(2));
        vm.call(vm.top() - 3, 1);
        return 1;
      }
    }
    return Results.value(vm, message);
  }
}
