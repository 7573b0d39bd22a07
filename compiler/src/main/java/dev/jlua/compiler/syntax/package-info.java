/**
 * Reads source bytes and passes what it finds to the code generator.
 *
 * <p>ANTLR generates {@code TokenType}, {@code RuleParser} and {@code RuleListener} from the
 * grammar during the build. They need nothing of ANTLR when they run.
 *
 * <p>No parse tree is built and no token is kept, so memory follows the output. Tokens are scanned
 * exactly when luac scans them, so that of two errors the same one comes first. The first error
 * ends the compilation.
 */
@NullMarked
package dev.jlua.compiler.syntax;

import org.jspecify.annotations.NullMarked;
