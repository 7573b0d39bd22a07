package dev.jlua.chunk.view;

import dev.jlua.chunk.Prototype;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.StringJoiner;

/** A listing for people: the source lines, and under each what its instructions do. */
public final class Explanation {
  private static final int LONGEST_SOURCE_LINE = 200;

  private final List<String> sourceLines;
  private final Palette palette;
  private final Appendable out;
  private int shownLine;

  private Explanation(byte[] source, Palette palette, Appendable out) {
    String text = new String(source, StandardCharsets.ISO_8859_1);
    this.sourceLines = text.isEmpty() ? List.of() : List.of(text.split("\r\n|\n\r|\n|\r", -1));
    this.palette = palette;
    this.out = out;
  }

  /** Writes the listing. {@code source} is the text that was compiled, or empty if unknown. */
  public static void write(Prototype main, byte[] source, Palette palette, Appendable out)
      throws IOException {
    Explanation explanation = new Explanation(source, palette, out);
    for (NamedFunction named : NamedFunction.all(main)) {
      out.append(named.function() == main ? "" : "\n");
      explanation.function(named);
    }
  }

  private void function(NamedFunction named) throws IOException {
    Prototype function = named.function();
    out.append(palette.heading("function " + named.title()))
        .append(", takes (" + parameters(function) + "), ")
        .append(Text.count(function.code().length, "instruction") + ", ")
        .append(Text.count(function.maxStackSize(), "register") + ", ")
        .append(Text.count(function.upvalueCount(), "upvalue") + "\n");
    shownLine = 0;
    PlainForm.describe(named, step -> step(function, step));
  }

  private static String parameters(Prototype function) {
    StringJoiner names = new StringJoiner(", ");
    for (int i = 0; i < function.parameterCount(); i++) {
      names.add(i < function.locals().length ? Text.escaped(function.locals()[i].name()) : "r" + i);
    }
    return (function.isVararg() ? names.add("...") : names).toString();
  }

  private void step(Prototype function, PlainForm.Step step) throws IOException {
    int line = function.lineAt(step.pc());
    if (line != shownLine && line > 0) {
      out.append(palette.source(sourceLine(line))).append('\n');
      shownLine = line;
    }
    out.append(palette.faint(Text.rightAligned(step.pc() + 1, 12)))
        .append("  " + palette.opcode(Text.padded(Listing.instruction(step.instruction()), 22)))
        .append(" " + step.meaning() + "\n");
  }

  private String sourceLine(int line) {
    if (line > sourceLines.size()) {
      return "line " + line;
    }
    String text = sourceLines.get(line - 1);
    if (text.length() > LONGEST_SOURCE_LINE) {
      text = text.substring(0, LONGEST_SOURCE_LINE) + " ...";
    }
    return Text.rightAligned(line, 5) + " | " + text.replaceAll("[\\p{Cntrl}&&[^\t]]", "?");
  }
}
