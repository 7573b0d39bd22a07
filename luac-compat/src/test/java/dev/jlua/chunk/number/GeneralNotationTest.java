package dev.jlua.chunk.number;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GeneralNotationTest {
  @ParameterizedTest
  @CsvSource({
    "-0.0, -0, -0",
    "1e14, 1e+14, 1e+14",
    "0.0001, 0.0001, 0.0001",
    "0.00001, 1e-05, 1e-05",
    "99999999999999.9, 1e+14, 99999999999999.9",
    "0.30000000000000004, 0.3, 0.30000000000000004",
    "-Infinity, -inf, -inf"
  })
  void numbersAreWrittenAsCDoes(double value, String listed, String exact) {
    assertThat(GeneralNotation.of(value)).isEqualTo(listed);
    assertThat(GeneralNotation.exact(value)).isEqualTo(exact);
  }
}
