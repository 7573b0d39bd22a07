package dev.jlua.vm.hint;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Has the build copy a method into its callers, as it does with every tiny method, although this
 * one is longer or has a loop. It is for a part of a hot path that has few callers.
 */
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.METHOD)
public @interface Inlined {}
