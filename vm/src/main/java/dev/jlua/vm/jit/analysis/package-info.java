/**
 * What is known before a unit is built: a copy of the interpreter's notes, which instructions the
 * unit covers, which calls are worth inlining, which registers matter where, and which upvalues
 * never change.
 */
@NullMarked
package dev.jlua.vm.jit.analysis;

import org.jspecify.annotations.NullMarked;
