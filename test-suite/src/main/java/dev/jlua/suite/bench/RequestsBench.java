package dev.jlua.suite.bench;

import dev.jlua.suite.fixture.Command;
import dev.jlua.suite.fixture.Fixtures;
import dev.jlua.suite.fixture.Outcome;
import dev.jlua.suite.fixture.Project;
import java.nio.file.Path;
import java.util.List;

/**
 * Times a server that runs the same script for each request: in a new sandbox, in a state that it
 * keeps, and in new states of other Luas for Java. lua5.1 keeps its state and its modules.
 */
final class RequestsBench {
  private static final List<String> REQUESTS = List.of("prices", "routes", "json", "page");
  private static final List<String> WAYS =
      List.of("new sandbox", "two threads", "one state", "loaded once", "LuaJ", "luajava");

  private RequestsBench() {}

  static void run(String[] arguments) {
    List<String> chosen = arguments.length == 0 ? REQUESTS : List.of(arguments);
    if (!REQUESTS.containsAll(chosen)) {
      throw new IllegalArgumentException(
          "usage: bin/bench requests [" + String.join("|", REQUESTS) + "]...");
    }
    FigureTable table =
        new FigureTable(
            "Warm requests; speed as a multiple of lua5.1's",
            Command.flatten("lua5.1, ms", WAYS, "new classes"));
    for (String name : chosen) {
      table.add(name, measure(Project.path("test-suite/bench/requests/" + name + ".lua")));
    }
  }

  private static double[] measure(Path file) {
    String[] reference =
        words(
            Command.of(
                    Fixtures.lua(),
                    Project.path("test-suite/bench/serve.lua"),
                    file,
                    RequestServer.SPELLS,
                    RequestServer.SPELL_SECONDS)
                .env("LUA_PATH", Fixtures.corpusLuaPath())
                .run()
                .orFail());
    double[] row = new double[WAYS.size() + 2];
    row[0] = Double.parseDouble(reference[1]);
    for (int way = 0; way < WAYS.size(); way++) {
      Outcome outcome =
          Command.of(
                  Jvms.command(RequestServer.class), WAYS.get(way), file, Fixtures.corpusModules())
              .run();
      String[] figures = words(outcome);
      boolean isRight = figures[0].equals(reference[0]);
      // LuaJ's own faults leave a gap, but are not ours to fail on.
      if (!isRight && !WAYS.get(way).equals("LuaJ")) {
        throw new IllegalStateException(WAYS.get(way) + " gave " + outcome.out() + outcome.err());
      }
      row[way + 1] = isRight ? row[0] / Double.parseDouble(figures[1]) : Double.NaN;
      if (way == 0) {
        row[row.length - 1] = Double.parseDouble(figures[2]);
      }
    }
    return row;
  }

  private static String[] words(Outcome outcome) {
    return outcome.out().strip().split(" ");
  }
}
