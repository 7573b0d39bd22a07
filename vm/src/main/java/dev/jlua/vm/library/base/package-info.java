/** The global functions, and {@code coroutine}. */
@NullMarked
package dev.jlua.vm.library.base;

import org.jspecify.annotations.NullMarked;
