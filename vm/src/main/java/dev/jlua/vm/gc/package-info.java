/**
 * The collector: incremental tri-colour mark and sweep, with a generational mode on the same
 * barriers. {@code Cycle} says how it works.
 *
 * <p>It touches only the heap package, never runs Lua code, and is paced by allocation alone, so
 * runs repeat.
 */
@NullMarked
package dev.jlua.vm.gc;

import org.jspecify.annotations.NullMarked;
