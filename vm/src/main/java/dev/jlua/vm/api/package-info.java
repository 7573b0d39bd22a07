/**
 * Byte streams over the reader and writers of a script context, for {@code dev.jlua.vm.jsr223}.
 *
 * <p>This package uses only the JDK.
 */
@NullMarked
package dev.jlua.vm.api;

import org.jspecify.annotations.NullMarked;
