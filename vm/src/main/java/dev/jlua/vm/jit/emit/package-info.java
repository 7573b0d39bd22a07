/**
 * Writes the bytecode of a unit. {@code Translator} walks its instructions, and each class named
 * {@code …Ops} translates one family of them.
 *
 * <p>A unit keeps registers in JVM locals and holds to two rules. Before anything can look at the
 * frame (a call, an allocation), the live registers are on the Lua stack too. And where a guess
 * fails, the unit writes them there and returns, and the interpreter runs that same instruction.
 */
@NullMarked
package dev.jlua.vm.jit.emit;

import org.jspecify.annotations.NullMarked;
