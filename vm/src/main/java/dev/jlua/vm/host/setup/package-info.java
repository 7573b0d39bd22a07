/**
 * Puts a VM together as a builder's settings say: its libraries, its streams and its limits.
 *
 * <p>Nothing here knows of handles, conversion or the exported types.
 */
@NullMarked
package dev.jlua.vm.host.setup;

import org.jspecify.annotations.NullMarked;
