package dev.jlua.compiler.fuzz;

import dev.jlua.chunk.ChunkException;
import dev.jlua.chunk.Prototype;
import dev.jlua.chunk.compare.ChunkDiff;
import dev.jlua.chunk.format.Chunk;
import dev.jlua.chunk.format.ChunkReader;
import dev.jlua.chunk.format.ChunkWriter;
import dev.jlua.chunk.format.OpcodeMap;
import dev.jlua.chunk.verify.Verifier;
import dev.jlua.chunk.view.ChunkSummary;
import dev.jlua.chunk.view.Explanation;
import dev.jlua.chunk.view.FlowGraph;
import dev.jlua.chunk.view.JsonView;
import dev.jlua.chunk.view.Listing;
import dev.jlua.chunk.view.Palette;
import java.io.IOException;
import java.io.Writer;

/** Any bytes give our own error, or a chunk that every view can show and the writer can copy. */
public final class ReaderFuzzer {
  private ReaderFuzzer() {}

  public static void fuzzerTestOneInput(byte[] bytes) throws ChunkException, IOException {
    Chunk chunk;
    try {
      Verifier.findings(ChunkReader.readUnverified(bytes, OpcodeMap.STANDARD).main(), 100);
      chunk = ChunkReader.readVerified(bytes, OpcodeMap.STANDARD);
    } catch (ChunkException expected) {
      return;
    }
    ChunkSummary.write(chunk, bytes.length, Writer.nullWriter());
    JsonView.write(chunk.main(), chunk.format(), Writer.nullWriter());
    showEveryWay(chunk.main());
    byte[] copy = ChunkWriter.write(chunk.main(), chunk.format(), OpcodeMap.STANDARD, false);
    Prototype back = ChunkReader.readVerified(copy, OpcodeMap.STANDARD).main();
    if (!ChunkDiff.between(chunk.main(), back, false, Palette.PLAIN).isEmpty()) {
      throw new AssertionError("the copy differs");
    }
  }

  static void showEveryWay(Prototype main) throws IOException {
    Listing.write(main, true, Writer.nullWriter());
    Explanation.write(main, new byte[0], Palette.PLAIN, Writer.nullWriter());
    FlowGraph.write(main, Writer.nullWriter());
  }
}
