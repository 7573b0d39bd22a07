package dev.jlua.tools.jluac;

import dev.jlua.chunk.ChunkException;
import dev.jlua.chunk.Prototype;
import dev.jlua.chunk.compare.ChunkDiff;
import dev.jlua.chunk.compare.ReferenceLuac;
import dev.jlua.chunk.format.ChunkFormat;
import dev.jlua.chunk.format.ChunkReader;
import dev.jlua.chunk.view.Palette;
import dev.jlua.chunk.view.Text;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/** {@code --check-against}: compiles each file here and with another luac, and compares. */
final class CrossCheck {
  /** The most lines of one file's difference that are shown. */
  private static final int MOST_LINES = 30;

  private record Verdict(boolean agrees, String report) {}

  private final ReferenceLuac reference;
  private final Target target;
  private final ChunkFormat format;
  private final Palette palette;
  private int checked;
  private int different;

  private CrossCheck(ReferenceLuac reference, Target target, ChunkFormat format, Palette palette) {
    this.reference = reference;
    this.target = target;
    this.format = format;
    this.palette = palette;
  }

  /** Returns whether the two agree on every file. */
  static boolean run(JluacOptions arguments, Target target, JluacConsole terminal)
      throws JluacException, IOException {
    List<InputReader.Found> files = InputReader.expand(arguments.files());
    CrossCheck check = start(arguments.value(Flag.CHECK_AGAINST, ""), target, terminal.palette());
    boolean showsProgress = terminal.canShowProgress();
    WorkerPool.run(
        files,
        file -> check.verdict(file.name()),
        verdict -> {
          terminal.clearProgress();
          terminal.text().append(verdict.report).flush();
          check.checked++;
          check.different += verdict.agrees ? 0 : 1;
          if (showsProgress && check.checked < files.size()) {
            terminal.showProgress(check.checked, files.size());
          }
        });
    terminal
        .text()
        .append(Text.count(files.size(), "file") + " (" + check.format.target() + "): ")
        .append((files.size() - check.different) + " identical")
        .append(check.different == 0 ? "\n" : ", " + check.different + " different\n");
    return check.different == 0;
  }

  /** Learns the reference's format from a chunk of its own. */
  private static CrossCheck start(String command, Target target, Palette palette)
      throws JluacException {
    String problem;
    try {
      ReferenceLuac reference = new ReferenceLuac(command);
      ReferenceLuac.Result sample = reference.compileNothing();
      if (!sample.failed() && sample.chunk().length > 0) {
        ChunkFormat format = target.formatFor(ChunkReader.readFormat(sample.chunk()));
        return new CrossCheck(reference, target, format, palette);
      }
      problem = sample.failed() ? sample.error() : "it wrote no chunk";
    } catch (IOException | ChunkException e) {
      problem = String.valueOf((e.getCause() == null ? e : e.getCause()).getMessage());
    }
    throw new JluacException(
        "cannot use '" + FileNameCodec.printable(command) + "' as the reference: " + problem);
  }

  private Verdict verdict(String file) {
    String name = FileNameCodec.printable(file);
    try {
      Input input = InputReader.read(file);
      ReferenceLuac.Result theirs = reference.compile(file, target.strip());
      Prototype main;
      try {
        main = input.load(format, target);
      } catch (JluacException error) {
        return error.message().equals(theirs.error())
            ? new Verdict(true, name + ": identical (the same error)\n")
            : differs(name, sides(outcome(theirs), error.message()));
      }
      if (theirs.failed()) {
        boolean wasDecoded = !Arrays.equals(input.bytes(), InputReader.readFile(file));
        return differs(
            name,
            sides(theirs.error(), wasDecoded ? "compiles it, after decoding" : "compiles it"));
      }
      ByteArrayOutputStream ours = new ByteArrayOutputStream();
      target.write(main, format, ours);
      int offset = Arrays.mismatch(theirs.chunk(), ours.toByteArray());
      return offset < 0
          ? new Verdict(true, name + ": identical\n")
          : differs(
              name, "  first at byte " + offset + "\n" + firstDifference(theirs.chunk(), main));
    } catch (JluacException | IOException e) {
      return new Verdict(false, name + ": not checked: " + e.getMessage() + "\n");
    } catch (OutOfMemoryError e) {
      return new Verdict(false, name + ": not checked: not enough memory\n");
    }
  }

  private String firstDifference(byte[] theirChunk, Prototype ours) {
    try {
      Prototype theirs = ChunkReader.readVerified(theirChunk, target.writeOpcodes()).main();
      List<String> reports = ChunkDiff.between(theirs, ours, false, palette);
      if (reports.isEmpty()) {
        return "  the code is the same; the format, source name or debug information is not\n";
      }
      List<String> lines = reports.get(0).lines().toList();
      return String.join("\n", lines.subList(0, Math.min(lines.size(), MOST_LINES)))
          + (lines.size() > MOST_LINES ? "\n    ...\n" : "\n");
    } catch (ChunkException e) {
      return sides(String.valueOf(e.getMessage()), "a valid chunk");
    }
  }

  private static String outcome(ReferenceLuac.Result result) {
    return result.failed() ? result.error() : "compiles it";
  }

  private String sides(String theirs, String ours) {
    return palette.removed("- " + theirs) + "\n" + palette.added("+ " + ours) + "\n";
  }

  private Verdict differs(String name, String details) {
    return new Verdict(
        false, palette.heading(name + ": differs") + " (- reference, + jluac)\n" + details);
  }
}
