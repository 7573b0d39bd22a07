/**
 * C's calendar functions for the os library: time zones from {@code TZ}, {@code localtime}, {@code
 * mktime} and {@code strftime} in the "C" locale.
 *
 * <p>Zones come from the system's own files where there are any, so that offsets and abbreviations
 * are those that other programs on the machine show. Nothing here knows of the heap.
 */
@NullMarked
package dev.jlua.vm.library.time;

import org.jspecify.annotations.NullMarked;
