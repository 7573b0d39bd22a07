package dev.jlua.tools.jluac;

import dev.jlua.chunk.ChunkException;
import dev.jlua.chunk.Prototype;
import dev.jlua.chunk.compare.ChunkDiff;
import dev.jlua.chunk.format.ChunkFormat;
import dev.jlua.chunk.format.ChunkReader;
import dev.jlua.chunk.verify.Verifier;
import dev.jlua.chunk.view.ChunkSummary;
import dev.jlua.chunk.view.Explanation;
import dev.jlua.chunk.view.FlowGraph;
import dev.jlua.chunk.view.JsonView;
import dev.jlua.chunk.view.Palette;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.List;

/** {@code --verify}, {@code --info}, {@code --explain}, {@code --json} and {@code --dot}. */
final class ViewPrinter {
  static final List<Flag> FLAGS =
      List.of(Flag.VERIFY, Flag.INFO, Flag.EXPLAIN, Flag.JSON, Flag.DOT);

  private static final int MOST_FINDINGS = 100;

  private final JluacOptions arguments;
  private final Target target;
  private final JluacConsole terminal;

  ViewPrinter(JluacOptions arguments, Target target, JluacConsole terminal) {
    this.arguments = arguments;
    this.target = target;
    this.terminal = terminal;
  }

  /** Shows one file as the options ask, and returns false if the verifier found faults. */
  boolean show(Input input) throws JluacException, IOException {
    ChunkFormat format = target.formatFor(input.format(target.readOpcodes()));
    if (arguments.has(Flag.VERIFY) && input.isChunk() && !verify(input, readUnverified(input))) {
      return false;
    }
    Prototype loaded = input.load(format, target);
    if (arguments.has(Flag.VERIFY) && !input.isChunk() && !verify(input, loaded)) {
      return false;
    }
    Prototype main = target.strip() ? loaded.stripped() : loaded;
    if (arguments.has(Flag.INFO)) {
      info(input, main, format);
    }
    if (arguments.has(Flag.EXPLAIN)) {
      terminal.text().append(arguments.files().size() > 1 ? input.name() + ":\n" : "");
      byte[] source = input.isChunk() ? sourceOf(main, format) : input.bytes();
      Explanation.write(main, source, terminal.palette(), terminal.text());
    }
    if (arguments.has(Flag.JSON)) {
      JsonView.write(main, format, terminal.text());
    }
    if (arguments.has(Flag.DOT)) {
      FlowGraph.write(main, terminal.text());
    }
    return true;
  }

  private Prototype readUnverified(Input input) throws JluacException {
    try {
      return ChunkReader.readUnverified(input.bytes(), target.readOpcodes()).main();
    } catch (ChunkException e) {
      throw input.failure(e);
    }
  }

  private boolean verify(Input input, Prototype main) throws IOException {
    List<Verifier.Finding> findings = Verifier.findings(main, MOST_FINDINGS);
    for (Verifier.Finding finding : findings) {
      terminal.text().append(input.name() + ": " + finding.describe() + "\n");
    }
    if (findings.isEmpty()) {
      terminal.text().append(input.name() + ": ok\n");
    } else if (findings.size() == MOST_FINDINGS) {
      terminal.text().append(input.name() + ": stopped after " + MOST_FINDINGS + " findings\n");
    }
    return findings.isEmpty();
  }

  /** Describes a chunk as it is, and source as the chunk that it would become. */
  private void info(Input input, Prototype main, ChunkFormat format)
      throws JluacException, IOException {
    if (input.isChunk()) {
      terminal.text().append(input.name() + ":\n");
      ChunkSummary.write(
          input.readChunk(target.readOpcodes()), input.bytes().length, terminal.text());
      return;
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    target.write(main, format, bytes);
    Input compiled = new Input(input.chunkName(), bytes.toByteArray());
    terminal.text().append(input.name() + ", once compiled:\n");
    ChunkSummary.write(compiled.readChunk(target.writeOpcodes()), bytes.size(), terminal.text());
  }

  /** Returns the file that a chunk names, but only if that still compiles to the chunk. */
  private byte[] sourceOf(Prototype main, ChunkFormat format) {
    String name = main.source() == null ? "" : new String(main.source(), StandardCharsets.UTF_8);
    try {
      if (name.startsWith("@") && Files.isRegularFile(FileNameCodec.path(name.substring(1)))) {
        Input source = InputReader.read(name.substring(1));
        Prototype compiled = source.load(format, target);
        if (!source.isChunk()
            && ChunkDiff.between(main, compiled, false, Palette.PLAIN).isEmpty()) {
          return source.bytes();
        }
      }
    } catch (JluacException e) {
      // The listing then has line numbers alone.
    }
    return new byte[0];
  }
}
