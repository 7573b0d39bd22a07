/**
 * The passes over the intermediate form, one to a class. {@link dev.jlua.vm.jit.passes.Pipeline}
 * has their order. Each takes a graph and nothing else, and leaves one that computes the same.
 */
@NullMarked
package dev.jlua.vm.jit.passes;

import org.jspecify.annotations.NullMarked;
