/**
 * Generates code in one pass. It is told what the source says, in order, and knows nothing of
 * ANTLR.
 *
 * <p>The output must equal luac's byte for byte, so the order in which registers are taken,
 * constants are added and instructions are emitted is part of the contract. An instruction gets the
 * line of the last token that was read when it is emitted.
 *
 * <p>All state belongs to one compilation. Nothing here uses lambdas, streams or formatters, which
 * would slow every start-up.
 */
@NullMarked
package dev.jlua.compiler.codegen;

import org.jspecify.annotations.NullMarked;
