/** The list of modules that this artifact adds to {@code require}. Each has a package below. */
@NullMarked
package dev.jlua.modules;

import org.jspecify.annotations.NullMarked;
