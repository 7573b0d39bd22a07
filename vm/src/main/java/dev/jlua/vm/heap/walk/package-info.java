/**
 * Goes over objects of every kind: to trace one, to sweep pages, to give sparse memory back, and to
 * check the allocator and the layouts. When to do so is for the collector to say.
 */
@NullMarked
package dev.jlua.vm.heap.walk;

import org.jspecify.annotations.NullMarked;
