/** The {@code table} library, and the module {@code table.new}. */
@NullMarked
package dev.jlua.vm.library.table;

import org.jspecify.annotations.NullMarked;
