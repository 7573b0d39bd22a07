package dev.jlua.vm.host;

import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.interpreter.error.LuaError;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Makes objects in a state for the host. Each comes as an anchor for one new handle. */
public final class ObjectFactory {
  private final HostState state;

  ObjectFactory(HostState state) {
    this.state = state;
  }

  public Anchor globals() {
    long mark = state.enter();
    try {
      return state.anchors.share(state.globals());
    } catch (RuntimeException | OutOfMemoryError thrown) {
      throw state.translate(thrown);
    } finally {
      state.leave(mark);
    }
  }

  public Anchor newTable(int items, int entries) {
    if (Math.min(items, entries) < 0 || Math.max(items, entries) > Tables.MAX_SIZE) {
      throw new IllegalArgumentException("a table's sizes must be from 0 to " + Tables.MAX_SIZE);
    }
    long mark = state.enter();
    try {
      return state.anchors.share(Tables.create(state.heap, items, entries));
    } catch (RuntimeException | OutOfMemoryError thrown) {
      throw state.translate(thrown);
    } finally {
      state.leave(mark);
    }
  }

  public Anchor newFunction(HostFunction function) {
    long mark = state.enter();
    try {
      return state.anchors.share(state.library.push(function));
    } catch (RuntimeException | OutOfMemoryError thrown) {
      throw state.translate(thrown);
    } finally {
      state.leave(mark);
    }
  }

  public Anchor newCoroutine(Anchor body) {
    return state.perform(
        () -> state.anchors.share(state.vm.coroutines.create(body.pushOnto(state))));
  }

  public Anchor newUserdata(Object payload, @Nullable Anchor metatable) {
    return state.perform(
        () -> state.anchors.share(state.objects.create(payload, state.toLua.push(metatable))));
  }

  public Anchor load(ParsedScript script) {
    return state.perform(() -> state.anchors.share(script.instantiate(state)));
  }

  /** Makes a function of source text or a chunk, within the state's limits. */
  public Anchor load(byte[] bytes, @Nullable String name) {
    long mark = state.enter();
    try {
      ParsedScript script = ParsedScript.parse(state.api, state.vm.loader, bytes, name);
      return state.anchors.share(script.instantiate(state));
    } catch (RuntimeException | OutOfMemoryError thrown) {
      throw state.translate(thrown);
    } finally {
      state.leave(mark);
    }
  }

  /** Makes a function as {@code loadstring} does, and shows its slot to an observer. */
  public Anchor loadString(byte[] text, String chunkName, @Nullable IntConsumer observer) {
    long mark = state.enter();
    try {
      return takeLoaded(state.machine.loader.loadTyped(text, chunkName), observer);
    } catch (RuntimeException | OutOfMemoryError thrown) {
      throw state.translate(thrown);
    } finally {
      state.leave(mark);
    }
  }

  /** Does the same as {@code loadfile} does; no name stands for standard input. */
  public Anchor loadFile(@Nullable String name, @Nullable IntConsumer observer) {
    long mark = state.enter();
    try {
      return takeLoaded(state.machine.loader.loadFile(name), observer);
    } catch (RuntimeException | OutOfMemoryError thrown) {
      throw state.translate(thrown);
    } finally {
      state.leave(mark);
    }
  }

  /** Takes what the libraries' loader has pushed: a function, or else an error. */
  private Anchor takeLoaded(boolean isLoaded, @Nullable IntConsumer observer) {
    int slot = state.vm.top() - 1;
    if (!isLoaded) {
      throw state.errors.of(LuaError.Kind.RUNTIME, state.vm.get(slot), null);
    }
    if (observer != null) {
      observer.accept(slot);
    }
    return state.anchors.share(state.vm.get(slot));
  }
}
