/**
 * The {@code socket.core} module. Every channel is non-blocking, and a call that must wait does so
 * on its state's one selector, in slices that limits can stop.
 */
@NullMarked
package dev.jlua.modules.socket;

import org.jspecify.annotations.NullMarked;
