/**
 * Samples where a script's time goes and what the tier does with it, for {@code --profile}. It
 * never touches the heap's books.
 */
@NullMarked
package dev.jlua.vm.jit.profile;

import org.jspecify.annotations.NullMarked;
