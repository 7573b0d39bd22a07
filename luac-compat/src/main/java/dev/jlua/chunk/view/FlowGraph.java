package dev.jlua.chunk.view;

import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.Opcode;
import dev.jlua.chunk.Prototype;
import java.io.IOException;
import java.util.BitSet;

/** The control flow of a chunk's functions, for Graphviz: a box for each straight run of code. */
public final class FlowGraph {
  /** Graphviz refuses very long labels, so a longer run shows only its start and its end. */
  private static final int MOST_LINES = 60;

  private final NamedFunction named;
  private final Prototype function;
  private final Appendable out;

  /** The instructions that start a box. */
  private final BitSet starts = new BitSet();

  private int boxStart;

  private FlowGraph(NamedFunction named, Appendable out) {
    this.named = named;
    this.function = named.function();
    this.out = out;
  }

  public static void write(Prototype main, Appendable out) throws IOException {
    out.append("digraph chunk {\n")
        .append("  graph [fontname=\"Helvetica\", style=rounded, color=gray];\n")
        .append("  node [shape=box, fontname=\"Courier\", fontsize=10];\n")
        .append("  edge [fontname=\"Helvetica\", fontsize=10];\n");
    for (NamedFunction named : NamedFunction.all(main)) {
      new FlowGraph(named, out).cluster();
    }
    out.append("}\n");
  }

  private void cluster() throws IOException {
    findStarts();
    out.append("  subgraph \"cluster " + named.path() + "\" {\n")
        .append("    label=\"" + named.title() + "\";\n");
    PlainForm.describe(named, this::step);
    out.append("  }\n");
  }

  private void findStarts() {
    starts.set(0);
    starts.set(function.code().length);
    for (int pc = 0; pc < function.code().length; pc += function.widthAt(pc)) {
      if (function.jumpTargetAt(pc) != Prototype.NO_TARGET) {
        starts.set(function.jumpTargetAt(pc));
        starts.set(pc + 1);
      } else if (opcodeAt(pc) == Opcode.OP_RETURN) {
        starts.set(pc + 1);
      }
    }
  }

  private void step(PlainForm.Step step) throws IOException {
    int pc = step.pc();
    if (starts.get(pc)) {
      boxStart = pc;
      out.append("    " + box(pc) + " [label=\"");
    }
    boolean endsBox = starts.get(pc + (Instruction.hasCountWord(step.instruction()) ? 2 : 1));
    if (pc - boxStart < MOST_LINES || endsBox) {
      String name = Text.padded(Opcode.of(step.instruction()).name(), 10);
      out.append(pc - boxStart > MOST_LINES ? "...\\l" : "")
          .append(Text.rightAligned(pc + 1, 3) + " " + name + quoted(step.meaning()) + "\\l");
    }
    if (endsBox) {
      out.append("\"];\n");
      edges(pc);
    }
  }

  private void edges(int last) throws IOException {
    int target = function.jumpTargetAt(last);
    if (target == Prototype.NO_TARGET) {
      if (opcodeAt(last) != Opcode.OP_RETURN) {
        edge(starts.nextSetBit(last + 1), "");
      }
    } else if (opcodeAt(last) == Opcode.OP_FORLOOP || followsTest(last)) {
      edge(target, " [label=\" yes\", color=darkgreen]");
      edge(last + 1, " [label=\" no\", color=firebrick]");
    } else {
      edge(target, "");
    }
  }

  private boolean followsTest(int jump) {
    int previous = -1;
    for (int pc = boxStart; pc < jump; pc += function.widthAt(pc)) {
      previous = pc;
    }
    return previous >= 0 && Opcode.isTest(opcodeAt(previous));
  }

  private void edge(int target, String attributes) throws IOException {
    out.append("    " + box(boxStart) + " -> " + box(target) + attributes + ";\n");
  }

  private int opcodeAt(int pc) {
    return Instruction.opcode(function.code()[pc]);
  }

  private String box(int pc) {
    return "\"" + named.path() + " " + (pc + 1) + "\"";
  }

  private static String quoted(String text) {
    return text.replace("\\", "\\\\").replace("\"", "\\\"").replace("&", "&amp;");
  }
}
