/**
 * Writes the intermediate form as the bytecode of a unit. {@code MethodWriter} goes through the
 * blocks, and each class named {@code …Code} writes one family of operations.
 *
 * <p>HotSpot inlines nothing more in a method that has reached 8,000 bytes with what it has
 * inlined. So the most frequent operations of an optimized unit are written out, and call no
 * helper.
 */
@NullMarked
package dev.jlua.vm.jit.emit;

import org.jspecify.annotations.NullMarked;
