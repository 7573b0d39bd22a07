package dev.jlua;

import dev.jlua.vm.heap.Userdata;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A userdata: one from {@link Lua#newUserdata}, or one that Lua made, such as a file. */
public final class LuaUserdata extends LuaHandle {
  private final @Nullable Object payload;

  LuaUserdata(Anchor anchor) {
    super(anchor);
    payload =
        Userdata.payload(state().heap, anchor.value) instanceof JavaObjects.Payload own
            ? own.object()
            : null;
  }

  static LuaUserdata create(State state, Object payload, @Nullable LuaTable metatable) {
    long behaviour = state.toLua.push(metatable);
    Object own = new JavaObjects.Payload(Objects.requireNonNull(payload));
    long value = Userdata.create(state.heap, own, HostFunctions.PAYLOAD_BYTES, state.vm.globals());
    Userdata.setMetatable(state.heap, value, behaviour);
    return new LuaUserdata(state.handles.share(value));
  }

  /** Returns the object given to {@link Lua#newUserdata}, or null if Lua made this userdata. */
  public @Nullable Object payload() {
    state();
    return payload;
  }
}
