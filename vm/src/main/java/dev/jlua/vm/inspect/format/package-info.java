/**
 * The snapshot format, which is that of Chrome DevTools, and its reader.
 *
 * <p>Stored snapshots must open in every later release: the words of {@link
 * dev.jlua.vm.inspect.format.NodeKind} and {@link dev.jlua.vm.inspect.format.EdgeType} never change
 * their meaning. Only the reader needs Jackson. This package touches no other.
 */
@NullMarked
package dev.jlua.vm.inspect.format;

import org.jspecify.annotations.NullMarked;
