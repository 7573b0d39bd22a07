package dev.jlua.suite.compiler;

import java.util.Random;

/**
 * Writes a random valid program. It is never run, so it aims at what a compiler can get wrong: few
 * names that shadow each other, foldable numbers, nested conditions, and line breaks anywhere.
 */
final class ProgramGenerator {
  private static final String[] NAMES = "a b c d e f self arg _ x1".split(" ");
  private static final String[] BINARY = "+ - * / % ^ .. == ~= < <= > >= and or and or".split(" ");
  private static final String[] NUMBERS =
      "0 1 2 3 10 0.5 .25 3. 0.1 1e3 1E-2 1e308 1e999 5e-324 0xff 0XA 0x1p4 007 9007199254740993 23"
          .split(" ");
  private static final String[] STRINGS = {
    "''",
    "'a'",
    "\"x1\"",
    "'\\n\\t\\\\\\0\\255\\q'",
    "'two\\\nlines'",
    "[[long]]",
    "[[\nfirst]]",
    "[==[a]]\r\nb]=]\n\r]==]",
    "'\351\377'",
    "\"'\\\"\""
  };
  private static final String[] GAPS = {
    "\n", "\n", "\r\n", "\r", "\n\n", "\t", " -- note\n", " --[[ two\nlines ]] ", " --[=\n"
  };

  private final Random random;
  private final StringBuilder text = new StringBuilder();
  private final int breakChance;
  private boolean inVarargFunction = true;
  private boolean inLoop;

  private ProgramGenerator(long seed) {
    random = new Random(seed * 0x9E3779B97F4A7C15L);
    breakChance = 2 + random.nextInt(12);
  }

  static String generate(long seed) {
    ProgramGenerator generator = new ProgramGenerator(seed);
    generator.program();
    return generator.text.toString();
  }

  private void program() {
    if (oneIn(4)) {
      // Brings the constant table close to the 256 that an operand can name.
      put("_ = {");
      for (int i = 235 + random.nextInt(25); i > 0; i--) {
        text.append(1000 + i).append(',');
      }
      put("}");
    }
    for (int i = random.nextInt(8); i > 0; i--) {
      statement(3);
    }
    block(3);
  }

  private void block(int depth) {
    for (int i = random.nextInt(4); i > 0; i--) {
      statement(depth);
      put(oneIn(6) ? ";" : "");
    }
    if (inLoop && oneIn(3)) {
      put("break");
    } else if (oneIn(4)) {
      put("return");
      expressions(random.nextInt(3), depth);
      put(oneIn(4) ? ";" : "");
    }
  }

  private void statement(int depth) {
    int inner = depth - 1;
    switch (random.nextInt(depth > 0 ? 14 : 6)) {
      case 0, 1 -> {
        put("local");
        separated(1 + random.nextInt(3), this::name);
        if (!oneIn(4)) {
          put("=");
          expressions(1 + random.nextInt(3), depth + 1);
        }
      }
      case 2, 3, 4 -> {
        separated(oneIn(3) ? 2 + random.nextInt(3) : 1, () -> target(depth));
        put("=");
        expressions(oneIn(3) ? 2 + random.nextInt(3) : 1, depth + 1);
      }
      case 5 -> {
        target(depth);
        call(depth);
      }
      case 6, 7 -> conditional(inner);
      case 8 -> {
        put("while");
        expression(depth);
        loopBody("do", inner, "end");
      }
      case 9 -> {
        loopBody("repeat", inner, "until");
        expression(depth);
      }
      case 10 -> forLoop(inner);
      case 11 -> {
        put("do");
        block(inner);
        put("end");
      }
      case 12 -> {
        put("local function");
        name();
        functionBody(inner);
      }
      default -> {
        put("function");
        name();
        put(oneIn(2) ? ". " + pick(NAMES) : "");
        put(oneIn(3) ? ": " + pick(NAMES) : "");
        functionBody(inner);
      }
    }
  }

  private void conditional(int depth) {
    String keyword = "if";
    do {
      put(keyword);
      expression(depth + 2);
      put("then");
      block(depth);
      keyword = "elseif";
    } while (oneIn(3));
    if (oneIn(2)) {
      put("else");
      block(depth);
    }
    put("end");
  }

  private void forLoop(int depth) {
    put("for");
    if (oneIn(2)) {
      name();
      put("=");
      expressions(2 + random.nextInt(2), depth);
    } else {
      separated(1 + random.nextInt(4), this::name);
      put("in");
      expressions(1 + random.nextInt(4), depth);
    }
    loopBody("do", depth, "end");
  }

  private void loopBody(String opener, int depth, String closer) {
    boolean wasInLoop = inLoop;
    inLoop = true;
    put(opener);
    block(depth);
    put(closer);
    inLoop = wasInLoop;
  }

  private void functionBody(int depth) {
    boolean wasInLoop = inLoop;
    boolean wasVararg = inVarargFunction;
    inLoop = false;
    inVarargFunction = oneIn(3);
    int parameters = random.nextInt(4);
    put("(");
    separated(parameters, this::name);
    put(!inVarargFunction ? "" : parameters == 0 ? "..." : ", ...");
    put(")");
    block(depth);
    put("end");
    inLoop = wasInLoop;
    inVarargFunction = wasVararg;
  }

  private void expressions(int count, int depth) {
    separated(count, () -> expression(depth));
  }

  private void expression(int depth) {
    int inner = depth - 1;
    switch (random.nextInt(depth > 0 ? 18 : 8)) {
      case 0, 1, 2 -> name();
      case 3, 4 -> put(pick(NUMBERS));
      case 5 -> put(pick(STRINGS));
      case 6 -> put(pick("nil", "true", "false"));
      case 7 -> put(inVarargFunction ? "..." : "nil");
      case 8, 9, 10, 11 -> {
        expression(inner);
        put(pick(BINARY));
        expression(inner);
      }
      case 12 -> {
        put(pick("not", "not", "-", "-", "#"));
        expression(inner);
      }
      case 13, 14 -> {
        put("(");
        expression(depth);
        put(")");
        suffixes(oneIn(4) ? 1 : 0, inner);
      }
      case 15 -> {
        name();
        suffixes(1 + random.nextInt(3), inner);
      }
      case 16 -> table(inner);
      default -> {
        put("function");
        functionBody(inner);
      }
    }
  }

  private void target(int depth) {
    name();
    if (oneIn(2)) {
      suffixes(random.nextInt(2), depth - 1);
      index(depth - 1);
    }
  }

  private void suffixes(int count, int depth) {
    for (int i = 0; i < count; i++) {
      if (oneIn(2)) {
        index(depth);
      } else {
        call(depth);
      }
    }
  }

  private void index(int depth) {
    if (oneIn(2)) {
      put(".");
      name();
    } else {
      put("[");
      expression(depth);
      put("]");
    }
  }

  private void call(int depth) {
    if (oneIn(4)) {
      put(":");
      name();
    }
    if (oneIn(8)) {
      put(pick(STRINGS));
    } else if (oneIn(8)) {
      table(depth - 1);
    } else {
      // No line break may come before the parenthesis.
      text.append('(');
      expressions(random.nextInt(4), depth);
      put(")");
    }
  }

  private void table(int depth) {
    boolean isLong = oneIn(20);
    put("{");
    for (int left = isLong ? 45 + random.nextInt(70) : random.nextInt(5); left > 0; left--) {
      if (oneIn(isLong ? 20 : 5)) {
        name();
        put("=");
      } else if (oneIn(isLong ? 20 : 5)) {
        put("[");
        expression(depth);
        put("] =");
      }
      expression(isLong ? 0 : depth);
      put(left > 1 || oneIn(3) ? pick(",", ",", ";") : "");
    }
    put("}");
  }

  private void separated(int count, Runnable item) {
    for (int i = 0; i < count; i++) {
      put(i == 0 ? "" : ",");
      item.run();
    }
  }

  private void name() {
    put(pick(NAMES));
  }

  private void put(String tokens) {
    if (!tokens.isEmpty()) {
      text.append(oneIn(breakChance) ? pick(GAPS) : " ").append(tokens);
    }
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private boolean oneIn(int count) {
    return random.nextInt(count) == 0;
  }
}
