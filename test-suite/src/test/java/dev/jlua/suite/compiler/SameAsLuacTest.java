package dev.jlua.suite.compiler;

import static dev.jlua.suite.compiler.Compilers.EXHAUSTIVE;
import static dev.jlua.suite.compiler.Compilers.assertSameAsLuac;
import static dev.jlua.suite.compiler.Compilers.write;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jlua.grammar.LuaLexer;
import dev.jlua.suite.fixture.Fixtures;
import dev.jlua.suite.fixture.Project;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.Token;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Chunks, listings and errors equal the reference's on real, generated and broken programs. */
class SameAsLuacTest {
  @TempDir Path folder;

  @Test
  void everyCorpusFileGivesTheSameChunkAndListingOrError() {
    List<Path> files = Fixtures.corpusFiles();
    assertThat(files.parallelStream().filter(Compilers::assertSameAsLuac).count())
        .isGreaterThan(450);
  }

  @Test
  void theOfficialTestsGiveTheSameChunksAndListings() {
    List<Path> files = Project.luaFiles(Fixtures.officialTests());
    assertThat(files.stream().filter(Compilers::assertSameAsLuac).count()).isGreaterThan(20);
  }

  @Test
  void generatedProgramsGiveTheSameChunksAndListings() {
    IntStream.range(0, EXHAUSTIVE ? 10_000 : 400)
        .parallel()
        .forEach(
            seed -> {
              Path file = write(folder.resolve(seed + ".lua"), ProgramGenerator.generate(seed));
              assertThat(assertSameAsLuac(file)).as("program %d is valid", seed).isTrue();
            });
  }

  @Test
  void corpusFilesWithATokenDroppedOrSwappedGiveTheSameError() {
    List<String> texts = Fixtures.corpusFiles().stream().map(Compilers::read).toList();
    int count = EXHAUSTIVE ? 2_000 : 300;
    long refused =
        IntStream.range(0, count)
            .parallel()
            .filter(seed -> !mutantCompiles(seed, texts.get(seed * 7 % texts.size())))
            .count();
    assertThat(refused).isGreaterThan(count / 2);
  }

  @Test
  void generatedProgramsWithATokenDroppedOrSwappedGiveTheSameError() {
    int count = EXHAUSTIVE ? 10_000 : 400;
    long refused =
        IntStream.range(0, count)
            .parallel()
            .filter(seed -> !mutantCompiles(seed, ProgramGenerator.generate(seed)))
            .count();
    assertThat(refused).isGreaterThan(count / 2);
  }

  private boolean mutantCompiles(int seed, String text) {
    return assertSameAsLuac(write(folder.resolve(seed + ".lua"), mutated(text, seed)));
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
