/**
 * The little that jlua's own commands need beyond the exported API. It is promised to nobody else.
 */
@NullMarked
package dev.jlua.vm.tooling;

import org.jspecify.annotations.NullMarked;
