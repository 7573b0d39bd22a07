/**
 * Looks into a running state: writes heap snapshots and records which line made each object.
 *
 * <p>Nothing here is loaded until it is asked for, and nothing here allocates in the Lua heap while
 * it writes, so it works at the memory limit. Writing a snapshot needs no library.
 */
@NullMarked
package dev.jlua.vm.snapshot;

import org.jspecify.annotations.NullMarked;
