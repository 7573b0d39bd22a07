package dev.jlua;

import dev.jlua.io.ByteStrings;
import dev.jlua.vm.host.Anchor;
import dev.jlua.vm.host.HostFunction;
import dev.jlua.vm.host.HostState;
import dev.jlua.vm.host.admission.Door;
import dev.jlua.vm.jit.profile.Profile;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A Lua state: globals, a heap and a collector of its own.
 *
 * <pre>{@code
 * try (Lua lua = Lua.builder().sandbox().maxMemory(16 << 20).build()) {
 *   lua.globals().define("greet", args -> "Hello, " + args.string(1) + "!");
 *   String greeting = lua.run("return greet('Lua')").string(1);
 * }
 * }</pre>
 *
 * <p>Whatever runs Lua code or takes memory may throw {@link LuaException}, and the state is fit
 * for use afterwards. Use after {@link #close}, or while another thread is in the state, throws
 * {@code IllegalStateException}.
 */
public final class Lua implements AutoCloseable {
  /** Null once closed, so that the heap can go while the host still holds this. */
  private volatile @Nullable HostState state;

  @SuppressWarnings("this-escape") // The state only keeps the reference.
  Lua(LuaBuilder builder) {
    state =
        HostState.open(
            ApiBridge.INSTANCE, new FunctionBridge(this), builder.settings, builder.allowList);
  }

  /** Returns a builder for a state with all standard libraries and no limits. */
  public static LuaBuilder builder() {
    return new LuaBuilder();
  }

  /** Returns the table of global variables. */
  public LuaTable globals() {
    return new LuaTable(state().factory.globals());
  }

  /** Compiles and runs source text, and returns what it returns. */
  public LuaValues run(String source) {
    return runText(source, null);
  }

  /** Compiles and runs source text that errors call {@code name}, and returns what it returns. */
  public LuaValues run(String source, String name) {
    return runText(source, Objects.requireNonNull(name));
  }

  /** Runs a script with arguments, which it sees as {@code ...}, and returns what it returns. */
  public LuaValues run(LuaScript script, @Nullable Object... arguments) {
    return state().calls.run(script.parsed, arguments, ApiBridge.INSTANCE);
  }

  private LuaValues runText(String source, @Nullable String name) {
    return state().calls.run(LuaScript.encode(source), name, ApiBridge.INSTANCE);
  }

  /**
   * Compiles source text into a function, within this state's limits.
   *
   * @param name what errors and tracebacks call it, such as {@code rules.lua}
   */
  public LuaFunction load(String source, String name) {
    return load(LuaScript.encode(source), Objects.requireNonNull(name));
  }

  /**
   * Makes a function of a file's bytes, source text or a chunk, within this state's limits.
   *
   * @param name what errors and tracebacks call it; with null, they quote the start of the text
   */
  public LuaFunction load(byte[] bytes, @Nullable String name) {
    return new LuaFunction(state().factory.load(bytes, name));
  }

  /** Makes a function of a compiled script. Each call gives a new one. */
  public LuaFunction load(LuaScript script) {
    return new LuaFunction(state().factory.load(script.parsed));
  }

  /** Makes an empty table. */
  public LuaTable newTable() {
    return newTable(0, 0);
  }

  /** Makes an empty table with room for a list of so many items, and so many other entries. */
  public LuaTable newTable(int items, int entries) {
    return new LuaTable(state().factory.newTable(items, entries));
  }

  /** Makes a Lua function of a Java one. */
  public LuaFunction newFunction(JavaFunction function) {
    HostFunction adapted = new FunctionBridge.Adapted(this, Objects.requireNonNull(function));
    return new LuaFunction(state().factory.newFunction(adapted));
  }

  /** Makes a suspended coroutine that will run {@code body}. */
  public LuaCoroutine newCoroutine(LuaFunction body) {
    return new LuaCoroutine(state().factory.newCoroutine(body.anchor()));
  }

  /**
   * Makes a userdata that holds a Java object and behaves as its metatable says. A {@code __gc}
   * there runs when the userdata is collected, or at the latest on {@link #close}.
   */
  public LuaUserdata newUserdata(Object payload, @Nullable LuaTable metatable) {
    HostState open = state();
    Anchor behaviour = metatable == null ? null : metatable.anchor();
    return new LuaUserdata(open.factory.newUserdata(Objects.requireNonNull(payload), behaviour));
  }

  /** Runs a full collection, and the finalizers that it makes due. */
  public void collectGarbage() {
    state().collectGarbage();
  }

  /**
   * Runs the collector, and finalizers that are due, for about so long or until a cycle ends.
   * Scripts then wait that much less for it. It counts against the limits as a call does, with a
   * step for each microsecond.
   *
   * @return whether a cycle has ended
   * @throws IllegalArgumentException if the time is negative
   */
  public boolean collectGarbageFor(Duration time) {
    if (time.isNegative()) {
      throw new IllegalArgumentException("the time must not be negative: " + time);
    }
    return state().collectFor(TimeUnit.NANOSECONDS.convert(time));
  }

  /**
   * Returns, as text for people, where the time has gone and what was compiled.
   *
   * @throws IllegalStateException unless the builder asked to {@link LuaBuilder#profile}
   */
  public String profile() {
    HostState open = state();
    Profile profile = open.machine.profile;
    if (profile == null) {
      throw new IllegalStateException("this state was built without profile()");
    }
    return open.perform(() -> ByteStrings.decode(profile.report()));
  }

  /** Returns what the state has used so far. */
  public LuaStatistics statistics() {
    HostState open = state();
    return open.perform(() -> new LuaStatistics(open.machine.vm));
  }

  /**
   * Collects all garbage, and writes what is left as a snapshot for {@code jlua-heap}. A failure
   * leaves an older file of that name whole.
   */
  public void writeHeapSnapshot(Path file) throws IOException {
    state().writeHeapSnapshot(file);
  }

  /**
   * Stops the call that is in progress, which throws a {@link LuaException} of the kind {@link
   * LuaException.Kind#INTERRUPTED}. Any thread may call this; later calls are not affected. Every
   * unfinished {@linkplain LuaFunction#callAsync asynchronous call} fails in the same way, whether
   * it is running, suspended or has yet to start. Interrupting a Java thread stops the script that
   * it runs.
   *
   * @return whether a thread was in the state, or an asynchronous call was unfinished
   */
  public boolean interrupt() {
    HostState open = state;
    return open != null && open.interrupt();
  }

  /**
   * Runs the remaining finalizers within the limits, closes the script's files, and frees the heap.
   * All handles are then closed, except the {@linkplain LuaException#value values of errors}.
   * Unfinished asynchronous calls fail as on {@link #interrupt}. A finalizer's failure is dropped;
   * after a stop, only finalizers written in Java still run. A second call does nothing.
   *
   * @throws IllegalStateException if a call that is not asynchronous is in progress
   */
  @Override
  public void close() {
    HostState open = state;
    if (open != null) {
      try {
        open.close();
      } finally {
        if (open.isClosed()) {
          state = null;
        }
      }
    }
  }

  HostState state() {
    HostState open = state;
    if (open == null) {
      throw Door.closed();
    }
    return open;
  }
}
