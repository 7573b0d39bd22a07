/**
 * Turns a Lua value that has already come to Java into the Java type that is asked for.
 *
 * <p>Nothing here touches a heap. What conversion needs of a handle it gets through {@link
 * dev.jlua.vm.host.convert.HandleAccess}. Its objects may be shared between threads.
 */
@NullMarked
package dev.jlua.vm.host.convert;

import org.jspecify.annotations.NullMarked;
