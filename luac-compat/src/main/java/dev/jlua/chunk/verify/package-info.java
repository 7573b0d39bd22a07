/** Checks that a function's code is safe to run. */
@NullMarked
package dev.jlua.chunk.verify;

import org.jspecify.annotations.NullMarked;
