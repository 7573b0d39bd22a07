/** The functions of later Luas that the extended dialect adds to the standard libraries. */
@NullMarked
package dev.jlua.vm.library.later;

import org.jspecify.annotations.NullMarked;
