package dev.jlua.compiler;

import dev.jlua.chunk.MemoryBudgetException;
import dev.jlua.chunk.NumberType;
import dev.jlua.chunk.Prototype;
import dev.jlua.chunk.SourceCompiler;
import dev.jlua.chunk.SyntaxException;
import dev.jlua.compiler.codegen.CompileError;
import dev.jlua.compiler.codegen.MemoryBudget;
import dev.jlua.compiler.syntax.SourceParser;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;

/** Compiles Lua 5.1 source as luac does. It has no mutable state, so threads may share it. */
public final class LuaCompiler implements SourceCompiler {
  /**
   * Each open rule of the grammar is a Java frame. Real code stays under this many, but what Lua
   * allows takes up to 450 KB of stack, which the caller's thread may not have.
   */
  private static final int RULES_ON_CALLERS_STACK = 400;

  private static final long OWN_STACK_BYTES = 4 << 20;

  private final NumberType numberType;

  /** Makes a compiler whose numbers are doubles. */
  public LuaCompiler() {
    this(NumberType.DOUBLE);
  }

  /** Makes a compiler that reads numerals and folds constants in {@code numberType}. */
  public LuaCompiler(NumberType numberType) {
    this.numberType = numberType;
  }

  @Override
  public Prototype compile(byte[] source, byte[] chunkName, int nestingUsed, long memoryBudget)
      throws SyntaxException, MemoryBudgetException {
    try {
      return new Job(source, chunkName, numberType, Math.max(0, nestingUsed), memoryBudget).run();
    } catch (CompileError e) {
      throw new SyntaxException(String.valueOf(e.getMessage()), e.offset());
    } catch (MemoryBudget.Exceeded e) {
      throw new MemoryBudgetException();
    }
  }

  private record Job(
      byte[] source, byte[] chunkName, NumberType numberType, int nestingUsed, long memoryBudget) {
    Prototype run() {
      try {
        return parse(RULES_ON_CALLERS_STACK);
      } catch (SourceParser.TooDeep e) {
        return parseOnOwnStack();
      }
    }

    private Prototype parse(int maxDepth) {
      MemoryBudget budget = new MemoryBudget(memoryBudget);
      return SourceParser.compile(source, chunkName, numberType, nestingUsed, budget, maxDepth);
    }

    private Prototype parseOnOwnStack() {
      Executor ownThread = task -> new Thread(null, task, "jlua parser", OWN_STACK_BYTES).start();
      try {
        return CompletableFuture.supplyAsync(() -> parse(Integer.MAX_VALUE), ownThread).join();
      } catch (CompletionException e) {
        if (e.getCause() instanceof Error error) {
          throw error;
        }
        throw e.getCause() instanceof RuntimeException cause ? cause : e;
      }
    }
  }
}
