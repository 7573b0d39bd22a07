/**
 * The {@code string} library. Patterns and number formats themselves are in the package {@code
 * text}.
 */
@NullMarked
package dev.jlua.vm.library.string;

import org.jspecify.annotations.NullMarked;
