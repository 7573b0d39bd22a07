package dev.jlua.vm.host;

import dev.jlua.vm.host.convert.Coercion;
import dev.jlua.vm.host.error.ErrorTypes;
import org.jspecify.annotations.Nullable;

/** Makes and recognises the exported types, which this package may not name. */
public interface ApiTypes extends ErrorTypes {
  /** Returns a new handle, which takes over the caller's share of an anchor. */
  Object newHandle(Anchor anchor);

  /** Returns a handle's anchor, or null for any other object. A closed handle throws. */
  @Nullable Anchor anchorOf(Object object);

  /** Whether a value is a handle that is closed, or is of another state than this. */
  boolean isStranger(@Nullable Object value, HostState state);

  /** Returns the items of the API's list of values, or null for any other object. */
  @Nullable Object @Nullable [] itemsOf(@Nullable Object object);

  Coercion coercion();
}
