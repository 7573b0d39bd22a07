package dev.jlua.vm.host;

import org.jspecify.annotations.Nullable;

/** A Lua function written in Java, as the VM calls it. */
public interface HostFunction {
  /**
   * Runs the function.
   *
   * @return one value, the API's list of values, {@link Several}, a stage to wait for, or the call
   *     itself to return its arguments
   */
  @Nullable Object call(HostCall call) throws Exception;

  /** Any number of values, which the function either returns or yields. */
  record Several(@Nullable Object[] values, boolean areYielded) {
    static final Several NONE = new Several(new Object[0], false);
  }

  /** Recognises the API's functions for one state. */
  interface Adapter {
    /** Returns null if the object is no function. */
    @Nullable HostFunction adapt(Object object);

    /** Returns the function that opens a module of one of the host's libraries, or null. */
    @Nullable HostFunction openerOf(String module);
  }
}
