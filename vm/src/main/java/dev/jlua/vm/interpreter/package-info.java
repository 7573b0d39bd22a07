/**
 * Runs Lua code. {@link dev.jlua.vm.interpreter.Vm} is one state, and what native functions see.
 *
 * <p>The meaning of every instruction is in {@link dev.jlua.vm.interpreter.Stepper}, which works on
 * a thread's stack alone. {@link dev.jlua.vm.interpreter.FastLoop} and compiled code do the common
 * cases themselves and hand the rest to it. Lua calls, {@code pcall} and metamethods are frames on
 * the thread's stack; Java recurses only where a native function calls Lua or resumes a coroutine.
 *
 * <p>An error is a Java exception that leaves the Lua frames standing, so whoever catches it can
 * still run a message handler at the point of the fault.
 *
 * <p>This package touches the heap, the collector, number text and the chunk model. It reaches the
 * compiling tier through {@link dev.jlua.vm.interpreter.Tier}.
 */
@NullMarked
package dev.jlua.vm.interpreter;

import org.jspecify.annotations.NullMarked;
