package dev.jlua.suite.bench;

import dev.jlua.suite.fixture.Command;
import dev.jlua.suite.fixture.Project;
import dev.jlua.tools.jlua.Jlua;
import dev.jlua.vm.jit.runtime.CompiledSteps;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * Measures what the step budget and the time-out cost. Steps are counted with or without limits, so
 * the other side is a copy of jlua whose compiled code counts none.
 */
final class CheckCost {
  private static final int ROUNDS = 6;

  private CheckCost() {}

  static void measure() throws IOException {
    Path classes = Files.createTempDirectory("jlua-no-checks");
    try {
      MethodStub.write(classes, CompiledSteps.class, "takeStep", "takeUnseenStep", "takeStepSoon");
      List<String> limits = List.of("--max-steps", "1000000000000", "--timeout", "1h");
      compare(
          new Peer(
              "limited",
              Command.flatten(Jvms.command(Jlua.class, MethodStub.PLAIN_CLASSES), limits),
              true),
          new Peer("unchecked", Jvms.command(Jlua.class, classes, MethodStub.PLAIN_CLASSES), true));
    } finally {
      Project.deleteTree(classes);
    }
  }

  private static void compare(Peer limited, Peer unchecked) throws IOException {
    FigureTable table =
        new FigureTable("Best round in ms", List.of(limited.name(), unchecked.name(), "cost in %"));
    List<Program> programs = Program.choose(List.of());
    double logSum = 0;
    for (Program program : programs) {
      double with = program.bestRound(limited, ROUNDS);
      double without = program.bestRound(unchecked, ROUNDS);
      table.add(program.name(), with * 1000, without * 1000, (with / without - 1) * 100);
      logSum += Math.log(with / without);
    }
    table.add("geometric mean", Double.NaN, Double.NaN, Math.expm1(logSum / programs.size()) * 100);
  }
}
