/**
 * The jluac command. With luac's options it behaves as luac does, exit status included.
 *
 * <p>Each char that is printed is one byte, so a message quotes the source as it was saved. File
 * names pass through {@link dev.jlua.tools.jluac.FileNameCodec} on their way into one.
 */
@NullMarked
package dev.jlua.tools.jluac;

import org.jspecify.annotations.NullMarked;
