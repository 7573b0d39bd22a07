package dev.jlua.compiler;

import dev.jlua.chunk.MemoryBudgetException;
import dev.jlua.chunk.NumberType;
import dev.jlua.chunk.Prototype;
import dev.jlua.chunk.SourceCompiler;
import dev.jlua.chunk.SyntaxException;
import dev.jlua.compiler.codegen.CompileError;
import dev.jlua.compiler.codegen.MemoryBudget;
import dev.jlua.compiler.syntax.SourceParser;

/** Compiles Lua 5.1 source as luac does. It has no mutable state, so threads may share it. */
public final class LuaCompiler implements SourceCompiler {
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
      MemoryBudget budget = new MemoryBudget(memoryBudget);
      return SourceParser.compile(source, chunkName, numberType, Math.max(0, nestingUsed), budget);
    } catch (CompileError e) {
      throw new SyntaxException(String.valueOf(e.getMessage()), e.offset());
    } catch (MemoryBudget.Exceeded e) {
      throw new MemoryBudgetException();
    }
  }
}
