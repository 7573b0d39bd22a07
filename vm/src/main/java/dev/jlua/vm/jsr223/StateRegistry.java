package dev.jlua.vm.jsr223;

import dev.jlua.LuaBuilder;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Supplier;
import javax.script.Bindings;
import org.jspecify.annotations.Nullable;

/** Makes one engine's states, finds the state of a set of bindings, and closes them all. */
final class StateRegistry {
  /** Nothing says when such bindings are dropped, so only the latest keep their states. */
  private static final int UNMODIFIABLE_KEPT = 16;

  private final Supplier<LuaBuilder> settings;
  private final Set<EngineState> made = Collections.newSetFromMap(new WeakHashMap<>());
  private final Deque<MirrorSet> ofUnmodifiable = new ArrayDeque<>();
  private volatile boolean isClosed;

  StateRegistry(Supplier<LuaBuilder> settings) {
    this.settings = settings;
  }

  EngineState create() {
    checkOpen();
    EngineState state = new EngineState(settings);
    synchronized (this) {
      made.add(state);
    }
    return state;
  }

  /**
   * Returns the state in which this engine runs with some bindings. It has the engine's settings.
   */
  EngineState stateOf(Bindings bindings) {
    checkOpen();
    if (bindings instanceof StateBindings own && own.state.settings == settings) {
      return own.state;
    }
    MirrorSet mirrors = mirrorsOf(bindings);
    EngineState state = mirrors.bySettings.get(settings);
    if (state == null || state.isClosed()) {
      state = create();
      state.mirror = new BindingsMirror(state, mirrors);
      mirrors.bySettings.put(settings, state);
    }
    return state;
  }

  /** Returns the state that some bindings already have under certain settings, or null. */
  static @Nullable EngineState existingState(Bindings bindings, Supplier<LuaBuilder> settings) {
    if (bindings instanceof StateBindings own) {
      return own.state.settings == settings ? own.state : null;
    }
    return bindings.get(MirrorSet.KEY) instanceof MirrorSet mirrors && mirrors.bindings == bindings
        ? mirrors.bySettings.get(settings)
        : null;
  }

  private MirrorSet mirrorsOf(Bindings bindings) {
    if (bindings instanceof StateBindings ofOtherSettings) {
      return ofOtherSettings.mirrors;
    }
    MirrorSet found = bindings.get(MirrorSet.KEY) instanceof MirrorSet entry ? entry : null;
    return found != null && found.bindings == bindings ? found : attach(bindings, found);
  }

  /** Gives bindings their own entry, in place of one that came from other bindings, if any. */
  private synchronized MirrorSet attach(Bindings bindings, @Nullable MirrorSet found) {
    MirrorSet own = earlierMirrors(bindings, found != null);
    if (!store(bindings, own)) {
      ofUnmodifiable.remove(own);
      ofUnmodifiable.addFirst(own);
      if (ofUnmodifiable.size() > UNMODIFIABLE_KEPT) {
        ofUnmodifiable.removeLast();
      }
    } else if (found != null && found.bindings.get(MirrorSet.KEY) == own) {
      // Both changed at once, so these bindings are no copy but a new wrapper of the same map.
      found.bindings = bindings;
      store(bindings, found);
      return found;
    }
    return own;
  }

  /**
   * Finds the states of bindings that cannot hold them, or whose entry a putAll has overwritten.
   */
  private MirrorSet earlierMirrors(Bindings bindings, boolean mayBeOverwritten) {
    for (MirrorSet mirrors : ofUnmodifiable) {
      if (mirrors.bindings == bindings) {
        return mirrors;
      }
    }
    for (EngineState state : mayBeOverwritten ? made : Set.<EngineState>of()) {
      BindingsMirror mirror = state.mirror;
      if (mirror != null && mirror.siblings.bindings == bindings) {
        return mirror.siblings;
      }
    }
    return new MirrorSet(bindings);
  }

  private static boolean store(Bindings bindings, MirrorSet mirrors) {
    try {
      bindings.put(MirrorSet.KEY, mirrors);
      return bindings.get(MirrorSet.KEY) == mirrors;
    } catch (UnsupportedOperationException unmodifiable) {
      return false;
    }
  }

  /** A state that cannot be closed now does not keep the others open. */
  void close() {
    List<EngineState> states;
    synchronized (this) {
      states = new ArrayList<>(made);
    }
    RuntimeException failure = null;
    for (EngineState state : states) {
      try {
        state.close();
      } catch (RuntimeException inUse) {
        failure = failure == null ? inUse : failure;
      }
    }
    if (failure != null) {
      throw failure;
    }
    isClosed = true;
  }

  private void checkOpen() {
    if (isClosed) {
      throw new IllegalStateException("this script engine is closed");
    }
  }
}
