/**
 * Reads source bytes with the ANTLR parser and passes what it finds to the code generator.
 *
 * <p>No parse tree is built and no token is kept, so memory follows the output. Tokens are scanned
 * exactly when luac scans them, so that of two errors the same one comes first. The first error
 * ends the compilation.
 */
@NullMarked
package dev.jlua.compiler.syntax;

import org.jspecify.annotations.NullMarked;
