package dev.jlua.suite.bench;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.jlua.chunk.source.MemoryBudgetException;
import dev.jlua.chunk.source.SourceCompiler;
import dev.jlua.chunk.source.SourceFile;
import dev.jlua.chunk.source.SyntaxException;
import dev.jlua.compiler.LuaCompiler;
import dev.jlua.grammar.LuaLexer;
import dev.jlua.suite.fixture.Command;
import dev.jlua.suite.fixture.Fixtures;
import dev.jlua.suite.fixture.Project;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.antlr.v4.runtime.CharStreams;

/** Times the compiler beside {@code luac5.1 -p}: warm, on a big tree, and on big data files. */
final class CompileBench {
  private static final int TREE_LINES = 5_000_000;
  private static final int WARM_ROUNDS = 30;
  private static final int PROCESS_ROUNDS = 3;
  private static final byte[] NAME = {'=', 'x'};

  private interface Work {
    void run() throws IOException;
  }

  /**
   * Seconds on the clock, and of processor time, which other work on the machine hardly disturbs.
   */
  private record Time(double elapsed, double processor) {
    static final Time NEVER = new Time(Double.MAX_VALUE, Double.MAX_VALUE);

    /** Counts this thread, and the child processes that have ended. */
    static Time now() throws IOException {
      String status = Files.readString(Path.of("/proc/self/stat"), ISO_8859_1);
      String[] fields = status.substring(status.lastIndexOf(')') + 2).split(" ", -1);
      double children = (Long.parseLong(fields[13]) + Long.parseLong(fields[14])) / 100.0;
      double thread = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() / 1e9;
      return new Time(System.nanoTime() / 1e9, thread + children);
    }

    Time minus(Time other) {
      return new Time(elapsed - other.elapsed, processor - other.processor);
    }

    Time min(Time other) {
      return new Time(Math.min(elapsed, other.elapsed), Math.min(processor, other.processor));
    }

    @Override
    public String toString() {
      return String.format(Locale.ROOT, "%.3f s (processor %.3f)", elapsed, processor);
    }
  }

  private final Path folder;
  private final List<Path> files = new ArrayList<>();
  private final List<byte[]> sources = new ArrayList<>();
  private long lines;

  private CompileBench(Path folder) {
    this.folder = folder;
  }

  static void run(String[] arguments) throws IOException {
    List<String> parts = List.of("warm", "tree", "data");
    List<String> chosen = arguments.length == 0 ? parts : List.of(arguments);
    if (!parts.containsAll(chosen)) {
      throw new IllegalArgumentException("usage: bin/bench compile [warm] [tree] [data]");
    }
    CompileBench bench = new CompileBench(Files.createTempDirectory("jlua-bench"));
    try {
      Command.of(Project.path("bin/jluac"), "-v").run().orFail();
      bench.readCorpus();
      for (String part : chosen) {
        switch (part) {
          case "warm" -> bench.warm();
          case "tree" -> bench.tree();
          default -> bench.data();
        }
      }
    } finally {
      Project.deleteTree(bench.folder);
    }
  }

  private void readCorpus() throws IOException {
    for (Path file : Fixtures.corpusFiles()) {
      byte[] source = SourceFile.decode(Files.readAllBytes(file));
      if (compiles(source)) {
        files.add(file);
        sources.add(source);
        lines += new String(source, ISO_8859_1).lines().count();
      }
    }
  }

  private void warm() throws IOException {
    print("Warm, one thread: %d files, %,d lines; best of %d", files.size(), lines, WARM_ROUNDS);
    Time ours = best(WARM_ROUNDS, () -> sources.forEach(CompileBench::compiles));
    Time theirs = best(WARM_ROUNDS, () -> parseWithLuac(files));
    print("  luac5.1 -p       %s, %,.0f lines a second", theirs, lines / theirs.processor);
    print("  jluac            %s, %,.0f lines a second", ours, lines / ours.processor);
    printRatio(ours, theirs);
    List<String> texts = sources.stream().map(source -> new String(source, ISO_8859_1)).toList();
    String sample = Files.readString(Project.path("examples/primes.lua"), ISO_8859_1);
    Time first = best(1, () -> lexWithAntlr(sample));
    Time lexer = best(WARM_ROUNDS, () -> texts.forEach(CompileBench::lexWithAntlr));
    print("ANTLR's generated lexer alone, which jluac does not use");
    print("  first small file %s", first);
    print("  the files, warm  %s", lexer);
  }

  private void tree() throws IOException {
    List<List<Path>> copies = new ArrayList<>();
    while (copies.size() * lines < TREE_LINES) {
      Path copy = Files.createDirectories(folder.resolve("tree/" + copies.size()));
      List<Path> copied = new ArrayList<>();
      for (Path file : files) {
        copied.add(Files.copy(file, copy.resolve(copied.size() + ".lua")));
      }
      copies.add(copied);
    }
    print(
        "Whole process: %,d files, %,d lines; best of %d",
        copies.size() * files.size(), copies.size() * lines, PROCESS_ROUNDS);
    Time theirs = Time.NEVER;
    Time ours = Time.NEVER;
    for (int round = 0; round < PROCESS_ROUNDS; round++) {
      theirs = theirs.min(best(1, () -> copies.forEach(CompileBench::parseWithLuac)));
      Command command = jluac("--out-dir", folder.resolve("out" + round), folder.resolve("tree"));
      ours = ours.min(best(1, () -> command.run().orFail()));
    }
    print("  luac5.1 -p       %s", theirs);
    print("  jluac --out-dir  %s", ours);
    printRatio(ours, theirs);
  }

  private void data() throws IOException {
    print("Data files under -Xmx512m, whole process; best of %d", PROCESS_ROUNDS);
    data("records", "return {\n", "{id = 1234, name = 'some name', at = {1.5, -2}},\n", "}");
    data("numbers", "return {", "0,", "}");
    data("long string", "return [[", "a line of text in a long string\n", "]]");
  }

  private void data(String name, String start, String item, String end) throws IOException {
    Path file = folder.resolve("data.lua");
    Command command =
        jluac("-o", folder.resolve("data.luac"), file).env("JLUA_JAVA_OPTS", "-Xmx512m");
    Files.writeString(file, start + item.repeat(5_000_000 / item.length()) + end);
    Time small = best(PROCESS_ROUNDS, () -> command.run().orFail());
    Files.writeString(file, start + item.repeat(50_000_000 / item.length()) + end);
    Time large = best(PROCESS_ROUNDS, () -> command.run().orFail());
    Time theirs = best(1, () -> parseWithLuac(List.of(file)));
    print("  %-12s 5 MB %s; 50 MB %s; luac5.1 -p %s", name, small, large, theirs);
  }

  private static boolean compiles(byte[] source) {
    try {
      return new LuaCompiler().compile(source, NAME, 1, SourceCompiler.UNLIMITED).code().length > 0;
    } catch (SyntaxException | MemoryBudgetException e) {
      return false;
    }
  }

  private static void lexWithAntlr(String text) {
    LuaLexer lexer = new LuaLexer(CharStreams.fromString(text));
    int type;
    do {
      type = lexer.nextToken().getType();
    } while (type != LuaLexer.EOF);
  }

  private static void parseWithLuac(List<Path> files) {
    Command.of(Fixtures.luac(), "-p", files).run().orFail();
  }

  private static Command jluac(Object... words) {
    return Command.of(Project.path("bin/jluac"), List.of(words));
  }

  private static Time best(int rounds, Work work) throws IOException {
    Time best = Time.NEVER;
    for (int round = 0; round < rounds; round++) {
      Time start = Time.now();
      work.run();
      best = best.min(Time.now().minus(start));
    }
    return best;
  }

  private static void printRatio(Time ours, Time theirs) {
    print(
        "  jluac takes %.2f times luac5.1's time (processor %.2f)",
        ours.elapsed / theirs.elapsed, ours.processor / theirs.processor);
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation is not among our dependencies.
  private static void print(String format, Object... values) {
    System.out.println(String.format(Locale.ROOT, format, values));
  }
}
