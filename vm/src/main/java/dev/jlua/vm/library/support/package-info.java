/**
 * What every library is built from: its base class, and the checking of arguments and pushing of
 * results, with the reference's messages.
 */
@NullMarked
package dev.jlua.vm.library.support;

import org.jspecify.annotations.NullMarked;
