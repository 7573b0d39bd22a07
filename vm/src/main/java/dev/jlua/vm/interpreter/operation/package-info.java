/**
 * Arithmetic, lookups and string building, as far as they need only a heap. Nothing here calls Lua
 * code or raises a Lua error.
 */
@NullMarked
package dev.jlua.vm.interpreter.operation;

import org.jspecify.annotations.NullMarked;
