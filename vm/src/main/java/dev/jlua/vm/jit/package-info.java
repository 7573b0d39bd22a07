/**
 * The JVM tier: hot functions and loops become hidden classes.
 *
 * <p>{@link dev.jlua.vm.jit.Jit} decides what to compile and when. It copies what the interpreter
 * has seen into {@link dev.jlua.vm.jit.Facts}, from which {@link dev.jlua.vm.jit.Translator} makes
 * a <em>unit</em>: one method for a whole function, or for one loop that is entered while it runs.
 * Only that copy is read, so it can happen on another thread.
 *
 * <p>A unit keeps registers in JVM locals and holds to two rules. Before anything can look at the
 * frame (a call, an allocation), the live registers are on the Lua stack too. And where a guess
 * fails, the unit writes them there and returns, and the interpreter runs that same instruction.
 *
 * <p>This package touches the heap's layout classes, the interpreter's {@code Compiled…} classes
 * and the chunk model. It knows library functions only by name.
 */
@NullMarked
package dev.jlua.vm.jit;

import org.jspecify.annotations.NullMarked;
