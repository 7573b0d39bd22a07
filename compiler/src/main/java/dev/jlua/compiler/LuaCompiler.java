package dev.jlua.compiler;

import dev.jlua.chunk.NumberType;
import dev.jlua.chunk.Prototype;
import dev.jlua.chunk.source.Dialect;
import dev.jlua.chunk.source.MemoryBudgetException;
import dev.jlua.chunk.source.SourceCompiler;
import dev.jlua.chunk.source.SyntaxException;
import dev.jlua.compiler.codegen.CompileError;
import dev.jlua.compiler.codegen.MemoryBudget;
import dev.jlua.compiler.syntax.SourceParser;

/** Compiles Lua 5.1 source as luac does. It has no mutable state, so threads may share it. */
public final class LuaCompiler implements SourceCompiler {
  /**
   * Each open block or expression is up to a dozen Java frames. Real code stays under this many,
   * but what Lua allows takes hundreds of kilobytes of stack, which the caller's thread may not
   * have.
   */
  private static final int LEVELS_ON_CALLERS_STACK = 40;

  private static final Runnable NO_CHECKPOINT =
      new Runnable() {
        @Override
        public void run() {}
      };

  private final NumberType numberType;
  private final Dialect dialect;

  /** Makes a compiler whose numbers are doubles. */
  public LuaCompiler() {
    this(NumberType.DOUBLE);
  }

  /** Makes a compiler that reads numerals and folds constants in {@code numberType}. */
  public LuaCompiler(NumberType numberType) {
    this(numberType, Dialect.STANDARD);
  }

  private LuaCompiler(NumberType numberType, Dialect dialect) {
    this.numberType = numberType;
    this.dialect = dialect;
  }

  @Override
  public LuaCompiler in(Dialect wanted) {
    return wanted == dialect ? this : new LuaCompiler(numberType, wanted);
  }

  @Override
  public Prototype compile(byte[] source, byte[] chunkName, int nestingUsed, long memoryBudget)
      throws SyntaxException, MemoryBudgetException {
    return compile(source, chunkName, nestingUsed, memoryBudget, NO_CHECKPOINT);
  }

  @Override
  public Prototype compile(
      byte[] source, byte[] chunkName, int nestingUsed, long memoryBudget, Runnable checkpoint)
      throws SyntaxException, MemoryBudgetException {
    try {
      return new Job(source, chunkName, numberType, dialect, Math.max(0, nestingUsed), memoryBudget)
          .run(checkpoint);
    } catch (CompileError e) {
      throw new SyntaxException(String.valueOf(e.getMessage()), e.offset());
    } catch (MemoryBudget.Exceeded e) {
      throw new MemoryBudgetException();
    }
  }

  private record Job(
      byte[] source,
      byte[] chunkName,
      NumberType numberType,
      Dialect dialect,
      int nestingUsed,
      long memoryBudget) {
    Prototype run(Runnable checkpoint) {
      try {
        return parse(checkpoint, LEVELS_ON_CALLERS_STACK);
      } catch (SourceParser.TooDeep e) {
        return ParserThread.run(relayed -> parse(relayed, Integer.MAX_VALUE), checkpoint);
      }
    }

    private Prototype parse(Runnable checkpoint, int maxDepth) {
      MemoryBudget budget = new MemoryBudget(memoryBudget);
      return SourceParser.compile(
          source, chunkName, numberType, dialect, nestingUsed, budget, checkpoint, maxDepth);
    }
  }
}
