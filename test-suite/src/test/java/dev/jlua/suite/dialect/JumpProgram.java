package dev.jlua.suite.dialect;

import java.util.SplittableRandom;

/**
 * Makes a program of random blocks, labels, gotos and closures. Many break the rules for labels, on
 * purpose. Each jump takes fuel, so all of them end.
 */
final class JumpProgram {
  private static final String[] LABELS = {"a", "b", "c"};
  private static final int MAX_DEPTH = 4;

  private final SplittableRandom random;
  private final StringBuilder text = new StringBuilder();

  private JumpProgram(long seed) {
    random = new SplittableRandom(seed);
  }

  static String generate(long seed) {
    JumpProgram program = new JumpProgram(seed);
    program.text.append("local x, y = 0, 0\n");
    program.block(0, false);
    return program.text.toString();
  }

  private void block(int depth, boolean isInLoop) {
    for (int count = random.nextInt(2, 7); count > 0; count--) {
      statement(depth, isInLoop);
    }
    if (random.nextInt(depth + 1) == 0) {
      line("::" + label() + "::");
    }
  }

  private void statement(int depth, boolean isInLoop) {
    String variable = random.nextBoolean() ? "x" : "y";
    switch (random.nextInt(depth == MAX_DEPTH ? 10 : 15)) {
      case 0, 1 -> line("local " + variable + (random.nextInt(4) == 0 ? "" : " = tick()"));
      case 2, 3 -> line("keep(function() %s = (%<s or 0) + 1 return %<s end)".formatted(variable));
      case 4 -> line("note(x, y)");
      case 5 -> line("::" + label() + "::");
      case 6, 7 -> line("if chance() then goto " + label() + " end");
      case 8 ->
          line(isInLoop ? random.nextInt(3) == 0 ? "break" : "if chance() then break end" : ";");
      case 9 -> line(variable + " = tick()");
      case 10 -> nest("do", depth, isInLoop, "end");
      case 11 -> nest("for " + variable + " = 1, 2 do", depth, true, "end");
      case 12 -> nest("for _, " + variable + " in ipairs({5, 6}) do", depth, true, "end");
      case 13 -> nest("repeat", depth, true, "until not chance() or x == -1");
      default -> nest("while chance() do", depth, true, "end");
    }
  }

  private void nest(String head, int depth, boolean isLoop, String tail) {
    line(head);
    block(depth + 1, isLoop);
    line(tail);
  }

  private String label() {
    return LABELS[random.nextInt(LABELS.length)];
  }

  private void line(String statement) {
    text.append(statement).append('\n');
  }
}
