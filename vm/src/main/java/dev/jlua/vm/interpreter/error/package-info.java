/**
 * What ends a call early, and how the stack is described then: its levels, the names of its
 * variables, and tracebacks. The debug library reads the stack through the same classes.
 */
@NullMarked
package dev.jlua.vm.interpreter.error;

import org.jspecify.annotations.NullMarked;
