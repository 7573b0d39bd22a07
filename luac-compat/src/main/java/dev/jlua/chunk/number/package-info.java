/**
 * What the reference leaves to C's library when it handles a number. It knows nothing of chunks.
 */
@NullMarked
package dev.jlua.chunk.number;

import org.jspecify.annotations.NullMarked;
