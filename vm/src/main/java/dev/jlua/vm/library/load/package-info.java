/** Loads functions from strings, files, reader functions and the class path. */
@NullMarked
package dev.jlua.vm.library.load;

import org.jspecify.annotations.NullMarked;
