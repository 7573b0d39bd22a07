/**
 * What single words mean: values, their types, and the words that describe calls. Nothing here
 * needs a heap.
 */
@NullMarked
package dev.jlua.vm.heap.value;

import org.jspecify.annotations.NullMarked;
