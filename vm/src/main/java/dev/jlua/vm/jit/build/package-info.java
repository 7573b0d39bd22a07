/**
 * Turns instructions into the intermediate form, and inlines calls on the way. {@code FunctionWalk}
 * goes through a function, and each class named {@code …Ops} translates one family of instructions,
 * in the narrowest form that covers what the interpreter has seen.
 */
@NullMarked
package dev.jlua.vm.jit.build;

import org.jspecify.annotations.NullMarked;
