package dev.jlua.vm.tooling;

import dev.jlua.Lua;
import dev.jlua.LuaBuilder;
import dev.jlua.LuaException;
import dev.jlua.LuaFunction;
import dev.jlua.io.ByteStrings;
import dev.jlua.vm.gc.Summary;
import dev.jlua.vm.host.ApiInsides;
import dev.jlua.vm.host.HostState;
import dev.jlua.vm.host.setup.Settings;
import dev.jlua.vm.host.setup.Version;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.snapshot.ScriptEndWatch;
import dev.jlua.vm.text.NumberText;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** A state as the jlua command needs it: in a process that it shares, and with raw bytes. */
public final class CommandState {
  public static final String VERSION = Version.NUMBER;

  private final Lua lua;
  private final HostState state;
  private final Vm vm;
  private @Nullable ScriptEndWatch endWatch;

  /** Builds a state. The builder must come from {@link #builder}. */
  public CommandState(LuaBuilder builder) {
    lua = builder.build();
    state = insides().stateOf(lua);
    vm = state.machine.vm;
    // The command drops no handles, so asking the JVM to find some would only waste time.
    vm.heap.setLastResort(null);
  }

  /** Returns a builder for a state that lives in a process as a C program would. */
  public static LuaBuilder builder(CommandProcess process) {
    LuaBuilder builder = Lua.builder();
    Settings settings = insides().settingsOf(builder);
    settings.process = process.host;
    settings.tier = process.defaultTier;
    settings.spareJavaStack = process.spareJavaStack;
    return builder;
  }

  /** Has a state print the intermediate form of what it compiles to standard error. */
  public static void printIntermediateForm(LuaBuilder builder, CommandProcess process) {
    insides().settingsOf(builder).lister = process::warn;
  }

  /** Returns a number as {@code tostring} writes it. */
  public static String textOf(double number) {
    return NumberText.toText(number);
  }

  public Lua lua() {
    return lua;
  }

  /** Makes a function as {@code loadstring} does. {@code isLast} says that the run ends with it. */
  public LuaFunction load(String code, String chunkName, boolean isLast) {
    byte[] text = ByteStrings.toArray(code);
    return insides().functionOf(state.factory.loadString(text, chunkName, observer(isLast)));
  }

  /** Does the same as {@code loadfile} does; no name stands for standard input. */
  public LuaFunction loadFile(@Nullable String name, boolean isLast) {
    return insides().functionOf(state.factory.loadFile(name, observer(isLast)));
  }

  private @Nullable IntConsumer observer(boolean isLast) {
    return isLast && endWatch != null ? endWatch::watchReturn : null;
  }

  /** Adds advice to a message, if it is that of a syntax error for which there is some. */
  public String withHint(String message) {
    return state.machine.loader.withHint(message);
  }

  /**
   * Has an action run at the last moment when the script's locals exist: as the last chunk returns,
   * or as a call that the running Java function makes fails. The action may look at the heap, but
   * must not throw or run Lua code.
   */
  public void watchScriptEnd(Runnable action) {
    endWatch = new ScriptEndWatch(vm, action);
    endWatch.watchFailures();
  }

  /** From now on, a failed call is not the script's end. */
  public void ignoreFailures() {
    if (endWatch != null) {
      endWatch.ignoreFailures();
    }
  }

  /**
   * Keeps the last part of the memory limit for the running Java function, so that it can still
   * load a line of code after a script has filled the heap.
   */
  public void reserveRoomForPrompt() {
    vm.idleNesting = vm.nesting;
    vm.heap.reserveRoomForHost();
  }

  /** Gives what runs next a whole budget of steps and time. */
  public void restartLimits() {
    state.machine.startLimits();
  }

  /** Has the running code raise an error soon; null takes that back. Any thread may ask. */
  public void raiseSoon(@Nullable String message) {
    vm.safepoints.raiseSoon(message);
  }

  /**
   * Returns the own and inherited fields of the value that some keys lead to from the globals, and
   * for each whether it is a function. It runs no Lua code and takes none of the state's memory.
   */
  public Map<String, Boolean> fieldsAt(List<String> keys) {
    return FieldLister.fieldsAt(vm, keys);
  }

  /** Returns the profile, or null if the state has none. It can still be had after closing. */
  public @Nullable String profile() {
    return state.machine.profile == null ? null : state.machine.profile.report();
  }

  /** Returns the collector's statistics as a table. It can still be had after closing. */
  public String collectorSummary() {
    return Summary.of(vm.heap, vm.collector);
  }

  /** Runs the finalizers, and returns the stop or {@code os.exit} that came from one, if any. */
  public @Nullable LuaException close() {
    vm.idleNesting = 0;
    lua.close();
    try {
      state.checkEndOfClosing();
      return null;
    } catch (LuaException ending) {
      return ending;
    }
  }

  static ApiInsides<LuaBuilder, Lua, LuaFunction> insides() {
    return ApiInsides.of(LuaBuilder.class, Lua.class, LuaFunction.class);
  }
}
