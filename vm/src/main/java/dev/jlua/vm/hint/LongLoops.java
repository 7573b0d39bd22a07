package dev.jlua.vm.hint;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Says that a method's loops may make many passes, so that they are no {@link ShortLoops}. */
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.METHOD)
public @interface LongLoops {}
