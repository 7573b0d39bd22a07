/** What a compiler of source text offers and throws, and how files become its input. */
@NullMarked
package dev.jlua.chunk.source;

import org.jspecify.annotations.NullMarked;
