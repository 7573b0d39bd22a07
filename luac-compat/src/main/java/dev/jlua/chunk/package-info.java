/**
 * The Lua 5.1 chunk: its model in memory.
 *
 * <p>A {@link dev.jlua.chunk.Prototype} is the only thing that crosses from the compiler to the VM.
 * It is never changed once built, so threads and states may share it. Strings are bytes; where a
 * Java string carries them, as in error messages, each char is one byte (ISO-8859-1).
 *
 * <p>This package is on the path of every start-up, so it uses no lambdas, streams or formatters.
 */
@NullMarked
package dev.jlua.chunk;

import org.jspecify.annotations.NullMarked;
