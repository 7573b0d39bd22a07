/**
 * The modules {@code term.core} and {@code system.core}, and waiting in a way that limits can stop.
 */
@NullMarked
package dev.jlua.modules.system;

import org.jspecify.annotations.NullMarked;
