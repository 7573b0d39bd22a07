/**
 * The benchmarks behind {@code bin/bench}. Machines are noisy, so a figure is a ratio to a peer in
 * the same run, and no time counts unless the program's output was right.
 */
@NullMarked
package dev.jlua.suite.bench;

import org.jspecify.annotations.NullMarked;
