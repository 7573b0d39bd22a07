/**
 * The JVM tier: hot functions and loops become hidden classes.
 *
 * <p>{@link dev.jlua.vm.jit.Jit} decides what to compile and when. It copies what the interpreter
 * has seen into a request, from which {@code emit} makes a <em>unit</em>: one method for a whole
 * function, or for one loop that is entered while it runs. Only that copy is read, so it can happen
 * on another thread. The unit then calls the helpers of {@code runtime}.
 *
 * <p>The first loading of a script gets units that have its state as a constant. All later ones
 * share units, which refer to no state. The tier knows library functions only by name.
 */
@NullMarked
package dev.jlua.vm.jit;

import org.jspecify.annotations.NullMarked;
