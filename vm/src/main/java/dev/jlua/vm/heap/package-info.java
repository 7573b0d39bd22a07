/**
 * The managed heap: values, the allocator, and the layout of each kind of object.
 *
 * <p>A Lua object is a run of words in a {@code long[]} that {@link dev.jlua.vm.heap.Heap} hands
 * out. Each kind has one class that knows its layout; every store of a reference goes through that
 * class, which applies the write barrier. Any allocation may collect, so every live value must be
 * reachable from a root, or pinned, at that moment. Objects never move.
 *
 * <p>This package touches only the chunk model. It reaches the collector through {@link
 * dev.jlua.vm.heap.Reclaimer}.
 */
@NullMarked
package dev.jlua.vm.heap;

import org.jspecify.annotations.NullMarked;
