/**
 * The little that jlua's own tools need beyond the exported API: a process to run in, a state that
 * loads code as the reference's command does, and a view of the collector.
 *
 * <p>It is exported to {@code dev.jlua.tools} alone, and promised to nobody. Names, messages and
 * code are byte strings, with one byte in each character.
 */
@NullMarked
package dev.jlua.vm.tooling;

import org.jspecify.annotations.NullMarked;
