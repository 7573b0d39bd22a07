package dev.jlua.tools.jluac;

import dev.jlua.chunk.NumberType;
import dev.jlua.chunk.Prototype;
import dev.jlua.chunk.compare.ChunkDiff;
import dev.jlua.chunk.format.ChunkFormat;
import dev.jlua.chunk.view.Palette;
import dev.jlua.chunk.view.Text;
import java.io.IOException;
import java.io.Writer;
import java.util.List;

/** {@code --diff}: compares two chunks or sources. */
final class Comparison {
  private Comparison() {}

  /** Returns whether the two are the same. */
  static boolean run(JluacOptions arguments, Target target, JluacConsole terminal)
      throws JluacException, IOException {
    if (arguments.files().size() != 2) {
      throw new JluacException("'--diff' needs two files");
    }
    Input left = InputReader.read(arguments.files().get(0), terminal);
    Input right = InputReader.read(arguments.files().get(1), terminal);
    ChunkFormat leftFormat = format(left, right, target);
    ChunkFormat rightFormat = format(right, left, target);
    Prototype leftMain = load(left, leftFormat, target);
    Prototype rightMain = load(right, rightFormat, target);
    boolean oneHasFloats =
        (leftFormat.numberType() == NumberType.FLOAT)
            != (rightFormat.numberType() == NumberType.FLOAT);
    Palette palette = terminal.palette();
    List<String> reports = ChunkDiff.between(leftMain, rightMain, oneHasFloats, palette);
    Writer out = terminal.text();
    if (reports.isEmpty()) {
      boolean withDebug = leftMain.lines().length > 0 && rightMain.lines().length > 0;
      out.append(left.name() + " and " + right.name() + " have identical code")
          .append(withDebug ? " and debug information\n" : "\n");
      return true;
    }
    out.append(palette.removed("--- " + left.name()) + "\n")
        .append(palette.added("+++ " + right.name()) + "\n");
    for (String report : reports) {
      out.append(report);
    }
    out.append(
        Text.count(reports.size(), "function")
            + (reports.size() == 1 ? " differs\n" : " differ\n"));
    return false;
  }

  /** Source is compiled for the format of the chunk that it is compared with. */
  private static ChunkFormat format(Input input, Input other, Target target) throws JluacException {
    return input.isChunk()
        ? input.format(target.readOpcodes())
        : target.formatFor(other.format(target.readOpcodes()));
  }

  private static Prototype load(Input input, ChunkFormat format, Target target)
      throws JluacException {
    Prototype main = input.load(format, target);
    return target.strip() ? main.stripped() : main;
  }
}
