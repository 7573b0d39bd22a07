/**
 * What the C library gives the reference: buffered streams, files, the environment and a shell,
 * with failures reported by {@code errno} in Linux's numbers and wording.
 *
 * <p>Everything is reached through a {@link dev.jlua.vm.library.system.Host}, of which each state
 * has its own. Names, commands and environment values are <em>byte strings</em>: Java strings with
 * one byte in each character, so that no charset can damage them. Nothing here knows of the heap.
 */
@NullMarked
package dev.jlua.vm.library.system;

import org.jspecify.annotations.NullMarked;
