/**
 * The managed heap: its books, and the objects that the books must know.
 *
 * <p>A Lua object is a run of words in a {@code long[]} that {@link dev.jlua.vm.heap.Heap} hands
 * out. Each kind has one class that knows its layout; every store of a reference goes through that
 * class, which applies the write barrier. Any allocation may collect, so every live value must be
 * reachable from a root, or pinned, at that moment. No object changes its address, but at a
 * safepoint the array behind that address may be replaced.
 *
 * <p>The packages {@code value} and {@code memory} lie below this one, and {@code function}, {@code
 * table} and {@code walk} above it. The heap reaches the collector through {@link
 * dev.jlua.vm.heap.Reclaimer}.
 */
@NullMarked
package dev.jlua.vm.heap;

import org.jspecify.annotations.NullMarked;
