/**
 * Puts a state together for {@code dev.jlua}: the VM, its libraries, its streams and its limits.
 *
 * <p>Nothing here is exported, and nothing here names a type of the exported package.
 */
@NullMarked
package dev.jlua.vm.api;

import org.jspecify.annotations.NullMarked;
