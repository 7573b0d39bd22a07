/**
 * Makes the grammar the truth of the compiler: its parser and token types are generated from the
 * grammar, and its scanner is compared with the grammar. Where they cannot agree, the build fails.
 */
@NullMarked
package dev.jlua.build.grammar;

import org.jspecify.annotations.NullMarked;
