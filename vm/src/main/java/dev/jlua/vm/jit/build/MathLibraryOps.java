package dev.jlua.vm.jit.build;

import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.jit.ir.Node;
import dev.jlua.vm.jit.ir.Op;
import java.util.Locale;

/** The {@link LibraryOps} of the {@code math} and {@code bit} libraries. */
final class MathLibraryOps {
  private MathLibraryOps() {}

  static boolean covers(Cursor at, String name, int a, int count) {
    boolean fits =
        switch (name) {
          case "math.floor",
              "math.ceil",
              "math.abs",
              "math.sqrt",
              "math.sin",
              "math.cos",
              "math.exp",
              "math.log",
              "bit.tobit",
              "bit.bnot" ->
              count == 1;
          case "math.pow", "bit.lshift", "bit.rshift", "bit.arshift", "bit.rol", "bit.ror" ->
              count == 2;
          case "math.min", "math.max", "bit.band", "bit.bor", "bit.bxor" -> count >= 1;
          default -> false;
        };
    for (int index = 1; fits && index <= count; index++) {
      fits = at.get(a + index).mayBeNumber();
    }
    return fits;
  }

  static Node translate(Cursor at, String name, int a, int count) {
    Node result = at.number(a + 1);
    if (count == 1 && name.startsWith("bit.")) {
      return at.add(
          Op.BXOR, result, at.graph.constant(Values.number(name.equals("bit.bnot") ? -1 : 0)));
    }
    Op op =
        name.equals("math.pow")
            ? Op.POWER
            : Op.valueOf(name.substring(name.indexOf('.') + 1).toUpperCase(Locale.ROOT));
    for (int index = 2; index <= count; index++) {
      result = at.add(op, result, at.number(a + index));
    }
    return count > 1 || op == Op.MIN || op == Op.MAX ? result : at.add(op, result);
  }
}
