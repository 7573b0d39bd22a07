/**
 * Copies the bodies of tiny methods into their callers, in the class files of the jar.
 *
 * <p>The VM is written as many tiny methods. HotSpot's optimizing compiler removes their cost, but
 * a program of a few seconds mostly runs before that. HotSpot's interpreter calls each of them, its
 * first compiler counts each call, and both compilers spend time on each. Inlining during the build
 * spares all of that, and needs no JVM option.
 */
@NullMarked
package dev.jlua.build.inlining;

import org.jspecify.annotations.NullMarked;
