/**
 * Compares chunks function by function, and runs a reference luac to compare with. Each char of a
 * report is one byte.
 */
@NullMarked
package dev.jlua.chunk.compare;

import org.jspecify.annotations.NullMarked;
