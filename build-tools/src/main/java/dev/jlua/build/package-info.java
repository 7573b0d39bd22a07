/**
 * What the steps of the build share. Nothing in this module is shipped.
 *
 * <p>Maven runs each step on every build, so a step first asks its {@link dev.jlua.build.Stamp}
 * whether there is anything to do.
 */
@NullMarked
package dev.jlua.build;

import org.jspecify.annotations.NullMarked;
