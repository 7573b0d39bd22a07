package dev.jlua;

import dev.jlua.vm.heap.HeapExhausted;
import dev.jlua.vm.heap.Tables;
import dev.jlua.vm.inspect.Inspector;
import dev.jlua.vm.jit.Profile;
import dev.jlua.vm.library.system.ByteStrings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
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
  private volatile @Nullable State state;

  @SuppressWarnings("this-escape") // The state only keeps the reference.
  Lua(LuaBuilder builder) {
    try {
      state = new State(this, builder.settings, builder.allowList);
    } catch (HeapExhausted | OutOfMemoryError tooSmall) {
      throw Failures.noMemory(null);
    }
  }

  /** Returns a builder for a state with all standard libraries and no limits. */
  public static LuaBuilder builder() {
    return new LuaBuilder();
  }

  /** Returns the table of global variables. */
  public LuaTable globals() {
    State open = state();
    long mark = open.enter();
    try {
      return new LuaTable(open.handles.share(open.globals()));
    } catch (RuntimeException | OutOfMemoryError thrown) {
      throw open.translate(thrown);
    } finally {
      open.leave(mark);
    }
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
    State open = state();
    return open.perform(() -> open.run(script.prototypeFor(open.vm.loader), arguments));
  }

  private LuaValues runText(String source, @Nullable String name) {
    State open = state();
    long mark = open.enter();
    try {
      return open.run(LuaScript.parse(open.vm.loader, LuaScript.encode(source), name));
    } catch (RuntimeException | OutOfMemoryError thrown) {
      throw open.translate(thrown);
    } finally {
      open.leave(mark);
    }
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
    State open = state();
    return open.perform(() -> open.instantiate(LuaScript.parse(open.vm.loader, bytes, name)));
  }

  /** Makes a function of a compiled script. Each call gives a new one. */
  public LuaFunction load(LuaScript script) {
    State open = state();
    return open.perform(() -> open.instantiate(script.prototypeFor(open.vm.loader)));
  }

  /** Makes an empty table. */
  public LuaTable newTable() {
    return newTable(0, 0);
  }

  /** Makes an empty table with room for a list of so many items, and so many other entries. */
  public LuaTable newTable(int items, int entries) {
    if (Math.min(items, entries) < 0 || Math.max(items, entries) > Tables.MAX_SIZE) {
      throw new IllegalArgumentException("a table's sizes must be from 0 to " + Tables.MAX_SIZE);
    }
    State open = state();
    long mark = open.enter();
    try {
      return new LuaTable(open.handles.share(Tables.create(open.heap, items, entries)));
    } catch (RuntimeException | OutOfMemoryError thrown) {
      throw open.translate(thrown);
    } finally {
      open.leave(mark);
    }
  }

  /** Makes a Lua function of a Java one. */
  public LuaFunction newFunction(JavaFunction function) {
    State open = state();
    long mark = open.enter();
    try {
      return new LuaFunction(open.handles.share(open.functions.create(function)));
    } catch (RuntimeException | OutOfMemoryError thrown) {
      throw open.translate(thrown);
    } finally {
      open.leave(mark);
    }
  }

  /** Makes a suspended coroutine that will run {@code body}. */
  public LuaCoroutine newCoroutine(LuaFunction body) {
    State open = state();
    return open.perform(
        () -> new LuaCoroutine(open.handles.share(open.vm.coroutines.create(open.toLua.push(body)))));
  }

  /**
   * Makes a userdata that holds a Java object and behaves as its metatable says. A {@code __gc}
   * there runs when the userdata is collected, or at the latest on {@link #close}.
   */
  public LuaUserdata newUserdata(Object payload, @Nullable LuaTable metatable) {
    State open = state();
    return open.perform(() -> LuaUserdata.create(open, payload, metatable));
  }

  /** Runs a full collection, and the finalizers that it makes due. */
  public void collectGarbage() {
    State open = state();
    open.perform(() -> open.operate(HostFunctions.COLLECT));
  }

  /**
   * Returns, as text for people, where the time has gone and what was compiled.
   *
   * @throws IllegalStateException unless the builder asked to {@link LuaBuilder#profile}
   */
  public String profile() {
    State open = state();
    Profile profile = open.machine.profile;
    if (profile == null) {
      throw new IllegalStateException("this state was built without profile()");
    }
    return open.perform(() -> ByteStrings.decode(profile.report()));
  }

  /** Returns what the state has used so far. */
  public LuaStatistics statistics() {
    State open = state();
    return open.perform(() -> new LuaStatistics(open.vm));
  }

  /**
   * Collects all garbage, and writes what is left as a snapshot for {@code jlua-heap}. A failure
   * leaves an older file of that name whole.
   */
  public void writeHeapSnapshot(Path file) throws IOException {
    State open = state();
    long mark = open.enter();
    try {
      Inspector.of(open.vm).writeSnapshot(file);
    } catch (RuntimeException | OutOfMemoryError thrown) {
      throw open.translate(thrown);
    } finally {
      open.leave(mark);
    }
  }

  /**
   * Stops the call that is in progress, which throws a {@link LuaException} of the kind {@link
   * LuaException.Kind#INTERRUPTED}. Any thread may call this; later calls are not affected.
   * Every unfinished {@linkplain LuaFunction#callAsync asynchronous call} fails in the same way,
   * whether it is running, suspended or has yet to start. Interrupting a Java thread stops the
   * script that it runs.
   *
   * @return whether a thread was in the state, or an asynchronous call was unfinished
   */
  public boolean interrupt() {
    State open = state;
    return open != null && open.interrupt();
  }

  /**
   * Runs the remaining finalizers within the limits, closes the script's files, and frees the heap.
   * All handles are then closed, except the {@linkplain LuaException#value values of errors}.
   * Unfinished asynchronous calls fail as on {@link #interrupt}. A finalizer's failure is dropped; after a stop, only finalizers
   * written in Java still run. A second call does nothing.
   *
   * @throws IllegalStateException if a call that is not asynchronous is in progress
   */
  @Override
  public void close() {
    State open = state;
    if (open != null) {
      open.close();
      state = null;
    }
  }

  State state() {
    State open = state;
    if (open == null) {
      throw State.closed();
    }
    return open;
  }
}
