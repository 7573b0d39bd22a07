/**
 * What a Java program can use of jlua's tools: the {@linkplain dev.jlua.tools.HeapReport heap
 * report}.
 */
@NullMarked
package dev.jlua.tools;

import org.jspecify.annotations.NullMarked;
