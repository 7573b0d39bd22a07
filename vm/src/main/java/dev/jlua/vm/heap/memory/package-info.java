/**
 * Where cells come from: the arrays that a heap takes from the JVM, the pages that they are cut
 * into, and the numbers by which words refer to Java objects. Nothing here knows the layout of an
 * object.
 */
@NullMarked
package dev.jlua.vm.heap.memory;

import org.jspecify.annotations.NullMarked;
