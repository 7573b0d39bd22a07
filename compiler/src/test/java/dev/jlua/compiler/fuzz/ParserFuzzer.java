package dev.jlua.compiler.fuzz;

import dev.jlua.chunk.ChunkException;
import dev.jlua.chunk.NumberType;
import dev.jlua.chunk.Prototype;
import dev.jlua.chunk.format.ChunkFormat;
import dev.jlua.chunk.format.ChunkReader;
import dev.jlua.chunk.format.ChunkWriter;
import dev.jlua.chunk.format.OpcodeMap;
import dev.jlua.chunk.source.Dialect;
import dev.jlua.chunk.source.MemoryBudgetException;
import dev.jlua.chunk.source.SourceFile;
import dev.jlua.chunk.source.SyntaxException;
import dev.jlua.chunk.source.SyntaxHints;
import dev.jlua.compiler.LuaCompiler;
import java.util.Arrays;

/** Any file gives a syntax error, or a chunk that passes the verifier and reads back whole. */
public final class ParserFuzzer {
  private static final byte[] NAME = {'=', 'x'};

  private ParserFuzzer() {}

  public static void fuzzerTestOneInput(byte[] file) throws ChunkException, MemoryBudgetException {
    byte[] source = SourceFile.decode(file);
    for (NumberType type : NumberType.values()) {
      Dialect dialect = Dialect.values()[(type.ordinal() + source.length) % 2];
      try {
        // The budget bounds memory by the size of the source.
        Prototype main =
            new LuaCompiler(type)
                .in(dialect)
                .compile(source, NAME, 1, 10_000 + 200L * source.length);
        ChunkFormat format = ChunkFormat.LE64.withNumberType(type);
        byte[] chunk = ChunkWriter.write(main, format, OpcodeMap.STANDARD, false);
        Prototype back = ChunkReader.load(chunk, NAME);
        if (!Arrays.equals(chunk, ChunkWriter.write(back, format, OpcodeMap.STANDARD, false))) {
          throw new AssertionError("the chunk changed on its way through the reader");
        }
      } catch (SyntaxException e) {
        SyntaxHints.explain(source, e, dialect);
      }
    }
  }
}
