package dev.jlua.suite.tiers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jlua.suite.fixture.InProcess;
import dev.jlua.suite.fixture.Modes;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** For a longer run: {@code bin/test -Dtest=GeneratedProgramsTest -Djlua.programs=100000}. */
class GeneratedProgramsTest {
  private static final int BATCH_SIZE = 100;

  /** One batch in so many also runs with the collector under stress. */
  private static final int BATCHES_PER_STRESS = 3;

  static LongStream firstSeeds() {
    long first = Long.getLong("jlua.seed", 0);
    long end = first + Long.getLong("jlua.programs", 500);
    return LongStream.iterate(first, seed -> seed < end, seed -> seed + BATCH_SIZE);
  }

  @ParameterizedTest(name = "from seed {0}")
  @MethodSource("firstSeeds")
  void everyTierAgreesWithTheReference(long firstSeed, @TempDir Path work) throws IOException {
    TierComparison comparison = new TierComparison(work);
    List<String> expected = comparison.prepare(firstSeed, BATCH_SIZE);
    assertThat(expected).hasSize(BATCH_SIZE).allMatch(line -> line.endsWith("\ttrue"));

    for (List<String> tier : Modes.tiers()) {
      assertThat(comparison.firstDifference(firstSeed, expected, tier)).isEmpty();
    }
    if (firstSeed / BATCH_SIZE % BATCHES_PER_STRESS == 0) {
      String mode = firstSeed / BATCH_SIZE % 2 == 0 ? "incremental" : "generational";
      List<String> stressed = List.of(InProcess.HASTY, "--gc", mode, "--gc-stress");
      assertThat(comparison.firstDifference(firstSeed, expected, stressed)).isEmpty();
    }
  }
}
