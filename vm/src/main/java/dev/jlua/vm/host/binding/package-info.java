/**
 * The Java binding: decides which members of a class a script may use and which overload a call
 * means, and makes the call.
 *
 * <p>A member is reachable only through {@link dev.jlua.vm.host.binding.AllowList}. This package
 * knows nothing of states, and its objects may be shared between threads.
 */
@NullMarked
package dev.jlua.vm.host.binding;

import org.jspecify.annotations.NullMarked;
