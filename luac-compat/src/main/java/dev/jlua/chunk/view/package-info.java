/**
 * Shows verified functions: luac's listing, an explained one, a summary, JSON and a graph.
 *
 * <p>Each char of the output is one byte. Only the listing, which must equal luac's, prints a
 * chunk's names as they are; the other views escape them, because a chunk may come from anywhere.
 */
@NullMarked
package dev.jlua.chunk.view;

import org.jspecify.annotations.NullMarked;
