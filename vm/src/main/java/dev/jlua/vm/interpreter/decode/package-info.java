/**
 * The interpreter's own form of an instruction, and what it notes there for the compiling tier.
 * Both belong to code that states share, so all that is noted is a hint, and any thread may
 * overwrite it.
 */
@NullMarked
package dev.jlua.vm.interpreter.decode;

import org.jspecify.annotations.NullMarked;
