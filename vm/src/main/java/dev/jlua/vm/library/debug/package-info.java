/** The {@code debug} library. */
@NullMarked
package dev.jlua.vm.library.debug;

import org.jspecify.annotations.NullMarked;
