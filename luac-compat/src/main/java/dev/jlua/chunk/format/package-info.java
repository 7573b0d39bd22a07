/** Reads and writes the bytes of a chunk, for any platform. */
@NullMarked
package dev.jlua.chunk.format;

import org.jspecify.annotations.NullMarked;
