package dev.jlua.suite.compiler;

import static dev.jlua.suite.compiler.Compilers.EXHAUSTIVE;
import static dev.jlua.suite.compiler.Compilers.assertSame;
import static dev.jlua.suite.compiler.Compilers.jluac;
import static dev.jlua.suite.compiler.Compilers.luac;
import static dev.jlua.suite.compiler.Compilers.write;
import static java.util.stream.Collectors.partitioningBy;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jlua.grammar.LuaLexer;
import dev.jlua.suite.fixture.Fixtures;
import dev.jlua.suite.fixture.Project;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.Token;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Chunks, listings and errors equal the reference's on real, generated and broken programs. */
class SameAsLuacTest {
  private static final int MUTANTS = EXHAUSTIVE ? 2_000 : 200;
  private static final int BATCH = 50;
  private static final List<List<String>> OUTPUTS =
      List.of(List.of("-o", "-"), List.of("-s", "-o", "-"), List.of("-p", "-l", "-l"));

  @TempDir Path folder;

  @Test
  void everyCorpusFileGivesTheSameChunkAndListingOrError() {
    assertThat(compareAndCountValid(Fixtures.corpusFiles())).isGreaterThan(450);
  }

  @Test
  void theOfficialTestsGiveTheSameChunksAndListings() {
    assertThat(compareAndCountValid(Project.luaFiles(Fixtures.officialTests()))).isGreaterThan(20);
  }

  @Test
  void generatedProgramsGiveTheSameChunksAndListings() {
    int count = EXHAUSTIVE ? 10_000 : 400;
    assertThat(compareAndCountValid(files(count, ProgramGenerator::generate))).isEqualTo(count);
  }

  @Test
  void corpusFilesWithATokenDroppedOrSwappedGiveTheSameError() {
    List<String> texts = Fixtures.corpusFiles().stream().map(Compilers::read).toList();
    List<Path> mutants = files(MUTANTS, seed -> mutated(texts.get(seed * 7 % texts.size()), seed));
    assertThat(compareAndCountValid(mutants)).isLessThan(MUTANTS / 2);
  }

  @Test
  void generatedProgramsWithATokenDroppedOrSwappedGiveTheSameError() {
    List<Path> mutants = files(MUTANTS, seed -> mutated(ProgramGenerator.generate(seed), seed));
    assertThat(compareAndCountValid(mutants)).isLessThan(MUTANTS / 2);
  }

  private List<Path> files(int count, IntFunction<String> text) {
    return IntStream.range(0, count)
        .mapToObj(seed -> write(folder.resolve(seed + ".lua"), text.apply(seed)))
        .toList();
  }

  /** Starting luac takes most of the time, so valid files go to it in batches, as one chunk. */
  private static int compareAndCountValid(List<Path> files) {
    Map<Boolean, List<Path>> byValidity =
        files.stream().collect(partitioningBy(file -> jluac("--verify", file).status() == 0));
    byValidity.get(false).parallelStream().forEach(Compilers::assertSameAsLuac);
    List<Path> valid = byValidity.get(true);
    for (int from = 0; from < valid.size(); from += BATCH) {
      List<Path> batch = valid.subList(from, Math.min(valid.size(), from + BATCH));
      for (List<String> options : OUTPUTS) {
        try {
          assertSame(jluac(options, batch), luac(options, batch).orFail(), "a batch");
        } catch (AssertionError | IllegalStateException somewhere) {
          // This names the file.
          batch.forEach(Compilers::assertSameAsLuac);
          throw somewhere;
        }
      }
    }
    return valid.size();
  }

  private static String mutated(String text, int seed) {
    List<? extends Token> tokens = new LuaLexer(CharStreams.fromString(text)).getAllTokens();
    if (tokens.size() < 2) {
      return text;
    }
    Random random = new Random(seed * 0x9E3779B97F4A7C15L);
    int index = random.nextInt(tokens.size() - 1);
    Token first = tokens.get(index);
    String before = text.substring(0, first.getStartIndex());
    if (random.nextBoolean()) {
      return before + text.substring(first.getStopIndex() + 1);
    }
    int distance = random.nextBoolean() ? 0 : random.nextInt(tokens.size() - index - 1);
    Token second = tokens.get(index + 1 + distance);
    return before
        + second.getText()
        + text.substring(first.getStopIndex() + 1, second.getStartIndex())
        + first.getText()
        + text.substring(second.getStopIndex() + 1);
  }
}
