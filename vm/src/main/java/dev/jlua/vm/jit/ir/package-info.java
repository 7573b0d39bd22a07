/**
 * The intermediate form of a unit: a graph of blocks whose nodes each give one value.
 *
 * <p>Registers and frames do not exist in it. A node that can fail has a {@link
 * dev.jlua.vm.jit.ir.State} that says what the Lua stack would hold, so the interpreter can take
 * over and run that same instruction. A node that lets other code look at the stack, by calling or
 * allocating, has one too.
 */
@NullMarked
package dev.jlua.vm.jit.ir;

import org.jspecify.annotations.NullMarked;
