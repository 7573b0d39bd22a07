/**
 * Tables, without metamethod calls. {@link dev.jlua.vm.heap.table.Tables} has the layout and the
 * operations that always work; start there.
 *
 * <p>Two classes are shortcuts that never collect and report a miss: {@code SlotAccess} tries the
 * node where a key was last time, and {@code HashedFieldAccess} starts from a key's known hash.
 * Sizes and orders are the reference's, since {@code #} and {@code pairs} show them, until a table
 * becomes one of the {@link dev.jlua.vm.heap.table.LargeTables}.
 */
@NullMarked
package dev.jlua.vm.heap.table;

import org.jspecify.annotations.NullMarked;
