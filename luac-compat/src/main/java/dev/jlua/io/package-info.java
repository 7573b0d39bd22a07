/**
 * Bytes on their way into and out of a process: strings that hold them, and files that are replaced
 * whole.
 *
 * <p>The VM and the commands both need these. This package uses only the JDK.
 */
@NullMarked
package dev.jlua.io;

import org.jspecify.annotations.NullMarked;
