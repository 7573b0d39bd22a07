package dev.jlua.suite.tiers;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Makes a terminating program from a seed: a few functions and a main loop, in which types, shapes
 * and library functions change after many passes. Each statement starts a line, so that errors have
 * telling lines and a failing program can be shrunk by dropping lines.
 */
final class ProgramGenerator {
  /** These run long enough for the default tier to compile them, and to enter them in mid-loop. */
  private static final int HOT_PERCENT = 3;

  /**
   * The last of each hundred run under a hook that counts instructions, which changes all later
   * code of their state.
   */
  private static final int COUNTED_PERCENT = 25;

  /** These statements aim at inlining and the passes. */
  private static final int OPTIMIZER_PERCENT = 40;

  private static final int MAX_EXPRESSION_DEPTH = 3;
  private static final int MAX_BLOCK_DEPTH = 2;

  /** Where goto is allowed, these statements use it. */
  private static final int JUMP_PERCENT = 35;

  private final boolean hasJumps;
  private final Choices choices;
  private final int passes;
  private final boolean isCounted;
  private final List<String> numbers = new ArrayList<>();
  private final List<String> integers = new ArrayList<>();
  private int functions;
  private int callsLeft;
  private int names;
  private int expressionDepth;
  private int blockDepth;
  private boolean hasDots;

  private ProgramGenerator(long seed) {
    hasJumps = seed % 5 == 4;
    choices = new Choices(seed);
    isCounted = seed % 100 >= 100 - COUNTED_PERCENT;
    passes = choices.percent(HOT_PERCENT) ? choices.between(5000, 7000) : choices.between(30, 120);
  }

  static String generate(long seed) {
    return new ProgramGenerator(seed).program();
  }

  private String program() {
    StringBuilder text =
        new StringBuilder(Templates.PROLOGUE)
            .append(OptimizerTemplates.PROLOGUE)
            .append("local f0 = many\n");
    for (int count = choices.between(1, 3); functions < count; functions++) {
      startFunction(choices.percent(40), "a", "b");
      text.append("local function f" + (functions + 1) + "(a, b" + (hasDots ? ", ...)" : ")"))
          .append("\nlocal i = pass")
          .append(block(choices.between(0, 3)))
          .append(fill(choices.of(Templates.RETURNS)))
          .append("\nend\n");
    }
    startFunction(false, "a", "b", "c");
    text.append("local function main(first)\n")
        .append(fill("local a, b, c = $c, $c, $c\n"))
        .append("for i = first, " + passes + " do pass = i")
        .append("\nif i % " + passes / 20 + " == 0 then awaitCompiler() end")
        .append(fill("\nif i == $p then $x end\nif i == $p then $x end"))
        .append(block(choices.between(2, 6)))
        .append(fill("note($f)\nend\n"))
        .append("note(a) note(b) note(c) note(up1) note(up2) note(global1) note(record.x)\nend\n");
    // When objects die differs from Lua to Lua, and so does the count of what runs because of it.
    boolean seesDeaths =
        Stream.of("track(", "ledger", "weak").anyMatch(word -> text.indexOf(word) >= 0);
    String main =
        !seesDeaths && isCounted
            ? "counted(main, " + choices.of("11", "37", "101", "1009") + ")"
            : "main";
    return text + "drive(" + main + ", reset, " + choices.percent(30) + ")\n";
  }

  private void startFunction(boolean dots, String... variables) {
    hasDots = dots;
    callsLeft = 2;
    numbers.clear();
    numbers.addAll(List.of(variables));
    integers.clear();
    integers.add("i");
  }

  private String block(int statements) {
    StringBuilder text = new StringBuilder("\n");
    for (int i = 0; i < statements; i++) {
      if (choices.percent(15)) {
        String value = fill("$n");
        text.append("local " + declare(numbers) + " = " + value + ";\n");
      } else {
        text.append(statement()).append(";\n");
      }
    }
    return text.toString();
  }

  private String statement() {
    String template;
    do {
      template =
          choices.of(
              hasJumps && choices.percent(JUMP_PERCENT)
                  ? JumpTemplates.STATEMENTS
                  : choices.percent(OPTIMIZER_PERCENT)
                      ? OptimizerTemplates.STATEMENTS
                      : Templates.STATEMENTS);
    } while (template.contains("$B") && blockDepth == MAX_BLOCK_DEPTH);
    int outerNumbers = numbers.size();
    int outerIntegers = integers.size();
    boolean outerDots = hasDots;
    hasDots &= !template.contains("function");
    String text = fill(template);
    hasDots = outerDots;
    numbers.subList(outerNumbers, numbers.size()).clear();
    integers.subList(outerIntegers, integers.size()).clear();
    return text;
  }

  private String nestedBlock(List<String> newNumbers, List<String> newIntegers) {
    int outerNumbers = numbers.size();
    int outerIntegers = integers.size();
    numbers.addAll(newNumbers);
    integers.addAll(newIntegers);
    blockDepth++;
    String text = block(choices.between(1, 2));
    blockDepth--;
    numbers.subList(outerNumbers, numbers.size()).clear();
    integers.subList(outerIntegers, integers.size()).clear();
    return text;
  }

  private String declare(List<String> scope) {
    String name = "v" + ++names;
    scope.add(name);
    return name;
  }

  private String fill(String template) {
    // A loop's variables are in scope in its block alone.
    List<String> loopNumbers = new ArrayList<>();
    List<String> loopIntegers = new ArrayList<>();
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < template.length(); i++) {
      char next = template.charAt(i);
      if (next != '$') {
        text.append(next);
        continue;
      }
      char hole = template.charAt(++i);
      text.append(
          switch (hole) {
            case 'L' -> declare(loopNumbers);
            case 'I' -> declare(loopIntegers);
            case 'B' -> nestedBlock(loopNumbers, loopIntegers);
            default -> expand(hole);
          });
    }
    return text.toString();
  }

  private String expand(char hole) {
    return switch (hole) {
      case 'n' -> expression(Templates.NUMBERS, 55, choices.of("$v", "$v", "$v", "$i", "$c"));
      case 'b' -> expression(Templates.CONDITIONS, 100, "($i % 3 == 0)");
      case 's' -> expression(Templates.STRINGS, 70, "text");
      case 'm' -> expression(Templates.LISTS, 100, "$v");
      case 'v' -> fill(choices.of(choices.percent(65) ? numbers : Templates.PLACES));
      case 'i' -> choices.of(integers);
      case 'c' -> fill(choices.of(Templates.CONSTANTS));
      case 'l' -> choices.of(Templates.LARGE_CONSTANTS);
      case 'k' -> "(" + fill(choices.of(Templates.INDEXES)) + ")";
      case 'd' -> hasDots ? "..." : fill("$v");
      case 'f' -> call();
      case 'g' -> "f" + functions;
      case 'e' -> "f" + choices.between(0, Math.max(0, functions - 1));
      case 'p' -> String.valueOf(choices.between(passes * 2 / 3, passes));
      case 'x' -> fill(choices.percent(15) ? "$o" : choices.of(Templates.CHANGES));
      case 'o' -> choices.of(OptimizerTemplates.CHANGES);
      case 'u' -> fill(choices.of(OptimizerTemplates.SURPRISES));
      case 'y' -> fill("$v = pause($i)");
      case 'w' -> choices.of(Templates.ODD_NUMBERS);
      case 'z' -> choices.of(choices.percent(60) ? Templates.ODD_NUMBERS : Templates.NON_NUMBERS);
      default -> throw new IllegalArgumentException("no hole $" + hole);
    };
  }

  private String expression(List<String> templates, int chance, String leaf) {
    if (expressionDepth == MAX_EXPRESSION_DEPTH || !choices.percent(chance)) {
      return fill(leaf);
    }
    expressionDepth++;
    String text = fill(choices.of(templates));
    expressionDepth--;
    return text;
  }

  /** Calls are rationed, since those in loops multiply the running time. */
  private String call() {
    boolean cheap = blockDepth > 0 && callsLeft-- <= 0;
    int callee = cheap || functions == 0 ? 0 : choices.between(1, functions);
    return fill("f" + callee + choices.of("($n, $n)", "($n, $i)", "($n, $n, $m)"));
  }
}
