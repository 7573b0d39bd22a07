package dev.jlua.suite.tiers;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.jlua.chunk.source.Dialect;
import dev.jlua.suite.fixture.Chunks;
import dev.jlua.suite.fixture.Command;
import dev.jlua.suite.fixture.Fixtures;
import dev.jlua.suite.fixture.InProcess;
import dev.jlua.suite.fixture.Outcome;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs batches of generated programs on lua5.1 and on jlua, and shrinks those that disagree. */
final class TierComparison {
  private static final String BATCH = "batch.lua";
  private static final int LONGEST_CUT = 12;

  private final Path work;
  private final String harness;

  TierComparison(Path work) throws IOException {
    this.work = work;
    try (InputStream resource = TierComparison.class.getResourceAsStream("harness.lua")) {
      harness = new String(resource.readAllBytes(), UTF_8);
    }
  }

  /** Writes a batch of programs with consecutive seeds, and returns the reference's lines. */
  List<String> prepare(long firstSeed, int count) throws IOException {
    StringBuilder batch = new StringBuilder(harness);
    for (long seed = firstSeed; seed < firstSeed + count; seed++) {
      batch.append(check(seed, ProgramGenerator.generate(seed)));
    }
    Files.writeString(work.resolve(BATCH), batch);
    return onReference(BATCH).orFail().out().lines().toList();
  }

  /** Runs the prepared batch, and describes its first difference; empty if there is none. */
  String firstDifference(long firstSeed, List<String> expected, List<String> options)
      throws IOException {
    List<String> actual = onJlua(BATCH, options).lines().toList();
    if (actual.equals(expected)) {
      return "";
    }
    int same = 0;
    while (same < Math.min(actual.size(), expected.size())
        && actual.get(same).equals(expected.get(same))) {
      same++;
    }
    // A crash loses the output, so the program at fault may be a later one.
    for (long seed = firstSeed + same; seed < firstSeed + expected.size(); seed++) {
      List<String> program = ProgramGenerator.generate(seed).lines().toList();
      if (!difference(program, options).isEmpty()) {
        List<String> small = shrink(program, options);
        return "seed %d with %s, shrunk:%n%s%n%s"
            .formatted(seed, options, String.join("\n", small), difference(small, options));
      }
    }
    return "seed %d with %s differs only in its batch, from seed %d: %s"
        .formatted(firstSeed + same, options, firstSeed, actual.stream().skip(same).findFirst());
  }

  private List<String> shrink(List<String> program, List<String> options) throws IOException {
    for (int length = LONGEST_CUT; length > 0; length--) {
      for (int start = program.size() - length; start >= 0; start--) {
        List<String> shorter = new ArrayList<>(program);
        shorter.subList(start, Math.min(start + length, shorter.size())).clear();
        if (shorter.size() < program.size() && !difference(shorter, options).isEmpty()) {
          program = shorter;
          start = Math.min(start, program.size());
        }
      }
    }
    return program;
  }

  private String difference(List<String> program, List<String> options) throws IOException {
    Files.writeString(work.resolve("one.lua"), harness + check(0, String.join("\n", program)));
    Outcome expected = onReference("one.lua");
    if (expected.status() != 0) {
      return ""; // The cut broke the syntax.
    }
    String actual = onJlua("one.lua", options);
    return actual.equals(expected.out()) ? "" : "lua5.1: " + expected.out() + "jlua:   " + actual;
  }

  /** The reference cannot compile goto, so both sides get our chunk of such a program. */
  private static String check(long seed, String program) {
    byte[] source = program.getBytes(UTF_8);
    byte[] chunk =
        Chunks.compile(source, "=program", Dialect.STANDARD) != null
            ? null
            : Chunks.compile(source, "=program", Dialect.EXTENDED);
    return "check("
        + seed
        + ", "
        + (chunk != null ? Chunks.quote(chunk) : "[==[\n" + program + "]==]")
        + ")\n";
  }

  private Outcome onReference(String file) {
    return Command.of(Fixtures.lua(), file)
        .in(work)
        .env("LUA_CPATH", Fixtures.nativeModulePath())
        .run();
  }

  private String onJlua(String file, List<String> options) {
    try {
      Outcome outcome = InProcess.jluaReading(new CompilerWait(), work, options, file);
      return outcome.out() + outcome.err();
    } catch (IllegalStateException crash) {
      return crash.getMessage();
    }
  }
}
