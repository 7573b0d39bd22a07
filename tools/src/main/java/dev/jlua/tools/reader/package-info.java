/**
 * Reads a heap snapshot of this or any earlier release into a graph.
 *
 * <p>A file may be damaged, so every number that is later used as an index is checked here.
 */
@NullMarked
package dev.jlua.tools.reader;

import org.jspecify.annotations.NullMarked;
