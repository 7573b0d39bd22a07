/**
 * Closures, their code and upvalues, and the threads on whose stacks they run. Each class knows one
 * layout and applies its write barrier.
 */
@NullMarked
package dev.jlua.vm.heap.function;

import org.jspecify.annotations.NullMarked;
