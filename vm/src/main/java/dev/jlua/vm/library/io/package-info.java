/**
 * The libraries that reach outside the state: {@code io}, {@code os} and {@code lfs}. They do so
 * only through the package {@code system}.
 */
@NullMarked
package dev.jlua.vm.library.io;

import org.jspecify.annotations.NullMarked;
