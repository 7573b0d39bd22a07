/**
 * The words of the heap snapshot format, which is that of Chrome DevTools. The VM writes it, and
 * the tools read it.
 *
 * <p>Stored snapshots must open in every later release: the words of {@link
 * dev.jlua.snapshot.NodeKind} and {@link dev.jlua.snapshot.EdgeType} never change their meaning.
 * This package uses only the JDK.
 */
@NullMarked
package dev.jlua.snapshot;

import org.jspecify.annotations.NullMarked;
