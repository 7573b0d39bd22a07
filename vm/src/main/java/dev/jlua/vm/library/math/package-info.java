/** The libraries of numbers: {@code math}, {@code bit} and {@code bit32}. */
@NullMarked
package dev.jlua.vm.library.math;

import org.jspecify.annotations.NullMarked;
