/**
 * The compiler's entry point. {@code syntax} reads the source and tells {@code codegen} what it
 * found; {@code cli} is the jluac command.
 */
@NullMarked
package dev.jlua.compiler;

import org.jspecify.annotations.NullMarked;
