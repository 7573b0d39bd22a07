/**
 * What compiled code extends and calls. Units are defined in this package, and call its methods by
 * name, so a method that seems unused here may be named in {@code emit}.
 */
@NullMarked
package dev.jlua.vm.jit.runtime;

import org.jspecify.annotations.NullMarked;
