package dev.jlua.tools.jluac;

import dev.jlua.chunk.ChunkException;
import dev.jlua.chunk.Prototype;
import dev.jlua.chunk.format.Chunk;
import dev.jlua.chunk.format.ChunkFormat;
import dev.jlua.chunk.format.ChunkReader;
import dev.jlua.chunk.format.NumberConversion;
import dev.jlua.chunk.format.OpcodeMap;
import dev.jlua.chunk.source.Dialect;
import dev.jlua.chunk.source.MemoryBudgetException;
import dev.jlua.chunk.source.SourceCompiler;
import dev.jlua.chunk.source.SyntaxException;
import dev.jlua.chunk.source.SyntaxHints;
import dev.jlua.compiler.LuaCompiler;

/**
 * A file that was read: source or a chunk.
 *
 * @param chunkName {@code @file} or {@code =stdin}
 * @param bytes its contents, decoded
 */
record Input(String chunkName, byte[] bytes) {
  /** luac compiles inside one call of a C function. */
  private static final int NESTING_USED = 1;

  /** Returns the name for messages. */
  String name() {
    return FileNameCodec.printable(chunkName.substring(1));
  }

  boolean isChunk() {
    return ChunkReader.isChunk(bytes);
  }

  /** Returns the format of a chunk, or the default one for source. */
  ChunkFormat format(OpcodeMap opcodes) throws JluacException {
    try {
      return isChunk() ? ChunkReader.readFormat(bytes) : ChunkFormat.LE64;
    } catch (ChunkException e) {
      // The whole reader may be able to say how the header came to be damaged.
      return readChunk(opcodes).format();
    }
  }

  /** Compiles source, or reads and verifies a chunk; its numbers will fit {@code format}. */
  Prototype load(ChunkFormat format, Target target) throws JluacException {
    if (!isChunk()) {
      return compile(format, target.dialect());
    }
    Prototype main = readChunk(target.readOpcodes()).main();
    try {
      NumberConversion.check(main, format);
    } catch (ChunkException e) {
      throw failure(e);
    }
    return main;
  }

  Chunk readChunk(OpcodeMap opcodes) throws JluacException {
    try {
      return ChunkReader.readVerified(bytes, opcodes);
    } catch (ChunkException e) {
      throw failure(e);
    }
  }

  JluacException failure(ChunkException cause) {
    String message = String.valueOf(cause.getMessage());
    boolean mayBeRenumbered = message.startsWith("bad code") && !message.contains("text-mode");
    return new JluacException(
        name() + ": " + message,
        mayBeRenumbered
            ? "hint: --verify lists every fault; firmware that renumbers opcodes needs --opcode-map\n"
            : "");
  }

  private Prototype compile(ChunkFormat format, Dialect dialect) throws JluacException {
    try {
      return new LuaCompiler(format.numberType())
          .in(dialect)
          .compile(bytes, FileNameCodec.bytes(chunkName), NESTING_USED, SourceCompiler.UNLIMITED);
    } catch (SyntaxException e) {
      throw new JluacException(
          String.valueOf(e.getMessage()), SyntaxHints.explain(bytes, e, dialect));
    } catch (MemoryBudgetException e) {
      throw new AssertionError("there is no budget", e);
    }
  }
}
