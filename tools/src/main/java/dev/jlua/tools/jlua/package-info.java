/**
 * The {@code jlua} command: its options, its error reports and its interactive mode.
 *
 * <p>A short script should start in little more time than the JVM itself needs. So the way to its
 * first instruction uses no lambdas, streams or regular expressions, and JLine is loaded only for a
 * terminal. Arguments and messages are byte strings, with one byte in each character.
 */
@NullMarked
package dev.jlua.tools.jlua;

import org.jspecify.annotations.NullMarked;
