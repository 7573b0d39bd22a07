/**
 * Lua's standard libraries and the built-in modules. This package puts them together for a state,
 * and each below it holds one subject.
 *
 * <p>A library is one object that picks its function by number, so opening it creates no Java
 * object for each function and links no lambda. Results and error messages are the reference's. Any
 * allocation may collect, so a function keeps each value that it still needs on the Lua stack. Work
 * that grows with the input is charged to the state's step budget.
 */
@NullMarked
package dev.jlua.vm.library;

import org.jspecify.annotations.NullMarked;
