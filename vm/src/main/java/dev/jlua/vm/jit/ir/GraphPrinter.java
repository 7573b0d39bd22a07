package dev.jlua.vm.jit.ir;

import static java.util.Objects.requireNonNull;

import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.jit.analysis.KnownValue;
import java.util.Locale;

/** Shows a graph as text, a node to a line. */
public final class GraphPrinter {
  private final StringBuilder text = new StringBuilder();

  private GraphPrinter() {}

  public static String print(Graph graph) {
    GraphPrinter printer = new GraphPrinter();
    for (Block block : graph.blocks) {
      printer
          .text
          .append("block ")
          .append(block.index)
          .append(block.startsLoop() ? ", a loop:\n" : ":\n");
      for (Node phi : block.phis) {
        printer.print(phi);
      }
      for (Node node : block.nodes) {
        printer.print(node);
      }
    }
    return printer.text.toString();
  }

  private void print(Node node) {
    text.append("  ");
    if (node.form != Form.NONE && node.form != Form.TEST) {
      text.append(node.form.isNumber() ? words(node.form) + " " : "")
          .append('v')
          .append(node.id)
          .append(" = ");
    } else if (node.form == Form.TEST) {
      text.append(node.exit != null ? "guard " : "if ").append(node.isNegated ? "not " : "");
    }
    text.append(words(node.op));
    for (int index = 0; index < node.inputCount(); index++) {
      text.append(' ').append(describe(node.input(index)));
    }
    if (node.number != 0
        || node.op == Op.SLOT
        || node.op == Op.STORE_SLOT
        || node.op == Op.PARAMETER) {
      text.append(" #").append(node.number);
    }
    Block block = requireNonNull(node.block);
    for (int index = 0; node.equals(block.end()) && index < block.successors.size(); index++) {
      text.append(index == 0 ? " -> block " : ", else block ")
          .append(block.successors.get(index).index);
    }
    if (node.exit != null) {
      text.append("  [").append(words(node.reason)).append(": ");
      print(node.exit);
      text.append(']');
    }
    text.append('\n');
  }

  private void print(State state) {
    int pc = state.pc;
    String separator = "";
    for (Frame frame = state.frame; frame != null; frame = frame.caller) {
      text.append(separator).append(frame.facts == null ? "pcall" : frame.facts.describe(pc));
      pc = frame.callerPc;
      separator = " in ";
    }
  }

  private static String describe(Node value) {
    KnownValue known = value.asKnown();
    if (known != null && known.text != null) {
      return '"' + known.text.replaceAll("[^ -~]", "?") + '"';
    } else if (!value.isConstant()) {
      return "v" + value.id;
    } else if (value.form == Form.WORD || value.form == Form.INDEX) {
      return value.form == Form.WORD
          ? "0x" + Long.toHexString(value.number)
          : Long.toString(value.number);
    } else if (value.form.isNumber()) {
      double number = Values.toDouble(value.number);
      return value.form == Form.WHOLE ? Long.toString((long) number) : Double.toString(number);
    }
    return Values.isBoolean(value.number)
        ? Boolean.toString(value.is(Values.TRUE))
        : Values.type(value.number).luaName();
  }

  private static String words(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}
