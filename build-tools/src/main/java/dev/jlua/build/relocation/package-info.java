/** Puts a library into one of our jars, under a name that no host has. */
@NullMarked
package dev.jlua.build.relocation;

import org.jspecify.annotations.NullMarked;
