package dev.jlua;

import dev.jlua.vm.host.Anchor;
import org.jspecify.annotations.Nullable;

/** A userdata: one from {@link Lua#newUserdata}, or one that Lua made, such as a file. */
public final class LuaUserdata extends LuaHandle {
  private final @Nullable Object payload;

  LuaUserdata(Anchor anchor) {
    super(anchor);
    payload = anchor.payload();
  }

  /** Returns the object given to {@link Lua#newUserdata}, or null if Lua made this userdata. */
  public @Nullable Object payload() {
    anchor().state();
    return payload;
  }
}
