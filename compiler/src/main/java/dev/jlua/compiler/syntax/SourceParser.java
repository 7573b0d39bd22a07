package dev.jlua.compiler.syntax;

import dev.jlua.chunk.NumberType;
import dev.jlua.chunk.Prototype;
import dev.jlua.compiler.codegen.Compilation;
import dev.jlua.compiler.codegen.MemoryBudget;
import dev.jlua.compiler.codegen.SymbolTable;
import dev.jlua.grammar.LuaParser;
import org.antlr.v4.runtime.DefaultErrorStrategy;
import org.antlr.v4.runtime.Parser;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.RecognitionException;
import org.antlr.v4.runtime.Token;

/** The generated parser, set up to feed one listener, build no tree and stop at the first error. */
public final class SourceParser extends LuaParser {
  /** The rules nest more deeply than the caller allowed. */
  public static final class TooDeep extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private TooDeep() {
      super(null, null, false, false);
    }
  }

  private final Tokens tokens;
  private final SyntaxErrors errors;
  private final StatementListener listener;

  /**
   * Set while our own code runs, so it stays set if that throws. The generated rules call {@link
   * #exitRule} as an exception unwinds them, and the listener must not hear of that.
   */
  private boolean interrupted;

  private int depthLeft;

  private SourceParser(Tokens tokens, Compilation compilation, int maxDepth) {
    super(tokens);
    this.depthLeft = maxDepth;
    this.tokens = tokens;
    this.errors = new SyntaxErrors(tokens, compilation);
    this.listener = new StatementListener(tokens, compilation, errors);
    setInterpreter(new Predictor(this));
    setErrorHandler(new StopAtFirstError());
  }

  /**
   * Compiles {@code source}, or throws a CompileError, {@link MemoryBudget.Exceeded} or, if more
   * than {@code maxDepth} rules are open at once, {@link TooDeep}.
   */
  public static Prototype compile(
      byte[] source,
      byte[] chunkName,
      NumberType numberType,
      int nestingUsed,
      MemoryBudget budget,
      Runnable checkpoint,
      int maxDepth) {
    SymbolTable symbols = new SymbolTable(budget);
    Messages messages = new Messages(source, chunkName);
    Tokens tokens =
        new Tokens(new Scanner(source, symbols, messages, budget, numberType, checkpoint), messages);
    Compilation compilation =
        new Compilation(chunkName, tokens, symbols, budget, numberType, nestingUsed);
    new SourceParser(tokens, compilation, maxDepth).chunk();
    return compilation.finish();
  }

  @Override
  public void enterRule(ParserRuleContext rule, int state, int ruleIndex) {
    _ctx = rule;
    rule.start = tokens.current();
    interrupted = true;
    if (--depthLeft < 0) {
      throw new TooDeep();
    }
    rule.enterRule(listener);
    interrupted = false;
  }

  @Override
  public void enterOuterAlt(ParserRuleContext rule, int alternative) {}

  @Override
  public void exitRule() {
    if (!interrupted) {
      interrupted = true;
      _ctx.exitRule(listener);
      _ctx = _ctx.getParent();
      depthLeft++;
      interrupted = false;
    }
  }

  @Override
  public Token match(int type) {
    if (tokens.current().type != type) {
      interrupted = true;
      throw errors.mismatch(_ctx, type, listener.functionLine());
    }
    // The end is never read, so the last RETURN gets the line of the last real token.
    return type == EOF ? tokens.current() : consume();
  }

  @Override
  public Token consume() {
    interrupted = true;
    tokens.consume();
    interrupted = false;
    return tokens.previous();
  }

  /** Scans the token after the current one, for the {@link Predictor}. */
  int lookPastCurrent() {
    interrupted = true;
    int type = tokens.LA(2);
    interrupted = false;
    return type;
  }

  private final class StopAtFirstError extends DefaultErrorStrategy {
    @Override
    public void sync(Parser parser) {}

    @Override
    public void reportMatch(Parser parser) {}

    @Override
    public void reportError(Parser parser, RecognitionException cause) {
      interrupted = true;
      throw errors.noAlternative(_ctx);
    }
  }
}
