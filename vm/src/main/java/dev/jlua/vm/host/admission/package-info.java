/**
 * Decides who may use a state: one thread at a time, and asynchronous calls in turns.
 *
 * <p>These are the parts of a state that other threads touch. They know nothing of the heap.
 */
@NullMarked
package dev.jlua.vm.host.admission;

import org.jspecify.annotations.NullMarked;
