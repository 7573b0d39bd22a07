/**
 * Text as C handles it in the "C" locale: numbers to and from digits, printf's conversions, and
 * Lua's patterns.
 *
 * <p>Everything here works on slices of byte arrays and knows nothing of the heap, so every other
 * package may use it. No class has mutable static state, and none recurses on its input.
 */
@NullMarked
package dev.jlua.vm.text;

import org.jspecify.annotations.NullMarked;
