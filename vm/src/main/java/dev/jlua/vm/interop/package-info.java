/**
 * Decides which members of a Java class a script may use, and which overload a call means.
 *
 * <p>A member is reachable only through {@link dev.jlua.vm.interop.AllowList}. This package knows
 * nothing of Lua values or states, and its objects may be shared between threads.
 */
@NullMarked
package dev.jlua.vm.interop;

import org.jspecify.annotations.NullMarked;
