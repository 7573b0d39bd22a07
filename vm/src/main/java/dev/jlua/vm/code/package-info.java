/**
 * Code as it belongs to a script rather than to a state. Any number of states and threads share it.
 *
 * <p>Nothing here refers to a state or to a value in a heap, and nothing here can change what a
 * program computes or how many steps it takes. What states write into it is only ever a hint, which
 * its reader checks. So they write without locks.
 *
 * <p>This package touches only the chunk model.
 */
@NullMarked
package dev.jlua.vm.code;

import org.jspecify.annotations.NullMarked;
