package dev.jlua.vm.library.support;

import dev.jlua.vm.library.system.Host;
import org.jspecify.annotations.Nullable;

/**
 * Supplies modules that are built on the VM's insides. {@code jlua-modules} is the one provider.
 */
public interface ModuleSource {
  /**
   * Returns a module for one state, or null. A sandbox gets none that reaches outside the state.
   */
  @Nullable Library find(String name, Host host, boolean isSandboxed);
}
