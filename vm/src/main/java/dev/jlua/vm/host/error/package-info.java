/**
 * What a Java host learns of an error: its kind, value and place, and the Java exception that
 * caused it.
 *
 * <p>Nothing here runs Lua code or names an exported type.
 */
@NullMarked
package dev.jlua.vm.host.error;

import org.jspecify.annotations.NullMarked;
