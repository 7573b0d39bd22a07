package dev.jlua.compiler.syntax;

import dev.jlua.chunk.NumberType;
import dev.jlua.chunk.Prototype;
import dev.jlua.chunk.source.Dialect;
import dev.jlua.compiler.codegen.GeneratorContext;
import dev.jlua.compiler.codegen.MemoryBudget;
import dev.jlua.compiler.codegen.StatementGenerator;
import dev.jlua.compiler.codegen.SymbolTable;

/** Joins the scanner, the generated parser and the code generator for one compilation. */
public final class SourceParser {
  /** Blocks and expressions nest more deeply than the caller allowed. */
  public static final class TooDeep extends RuntimeException {
    private static final long serialVersionUID = 1L;

    TooDeep() {
      super(null, null, false, false);
    }
  }

  private SourceParser() {}

  /**
   * Compiles {@code source}, or throws a CompileError, {@link MemoryBudget.Exceeded} or, if more
   * than {@code maxDepth} blocks and expressions are open at once, {@link TooDeep}.
   */
  public static Prototype compile(
      byte[] source,
      byte[] chunkName,
      NumberType numberType,
      Dialect dialect,
      int nestingUsed,
      MemoryBudget budget,
      Runnable checkpoint,
      int maxDepth) {
    SymbolTable symbols = new SymbolTable(budget);
    ErrorWording wording = new ErrorWording(source, chunkName);
    TokenWindow tokens =
        new TokenWindow(
            new Scanner(source, symbols, wording, budget, numberType, dialect, checkpoint),
            wording);
    GeneratorContext context =
        new GeneratorContext(chunkName, tokens, symbols, budget, numberType, nestingUsed);
    StatementGenerator statements = new StatementGenerator(context);
    SyntaxErrorChooser errors = new SyntaxErrorChooser(tokens, context, statements);
    RuleListener listener = new StatementListener(tokens, context, statements, errors, maxDepth);
    new RuleParser(tokens, listener, errors).chunk();
    return context.finish();
  }
}
