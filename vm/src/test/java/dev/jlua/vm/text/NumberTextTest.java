package dev.jlua.vm.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NumberTextTest {
  @ParameterizedTest
  @CsvSource({
    "0, 0",
    "-0.0, -0",
    "99999999999999, 99999999999999",
    "1e14, 1e+14",
    "99999999999999.5, 1e+14",
    "0.1, 0.1",
    "0.0001, 0.0001",
    "0.00001, 1e-05",
    "123456789012345678, 1.2345678901235e+17",
    "4.9e-324, 4.9406564584125e-324",
    "-Infinity, -inf",
    "NaN, nan"
  })
  void numbersPrintWithFourteenDigits(double value, String text) {
    assertThat(NumberText.toText(value)).isEqualTo(text);
  }

  @Test
  void digitsAreRoundedFromTheExactValue() {
    Random random = new Random(1);
    MathContext fourteen = new MathContext(14, RoundingMode.HALF_EVEN);
    for (int i = 0; i < 20_000; i++) {
      double value = Math.scalb((double) (random.nextLong() >> random.nextInt(60)), -i % 110);
      assertThat(new BigDecimal(NumberText.toText(value)))
          .isEqualByComparingTo(new BigDecimal(value).round(fourteen));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "' 12 ', 12",
    "-.5e1, -5",
    "4., 4",
    "0x1e2, 482",
    "0x.8p1, 1",
    "0xffffffffffffffffff, 4.722366482869645e21",
    "1e999999999999, Infinity",
    "-INFINITY, -Infinity",
    "9007199254740993, 9007199254740992"
  })
  void everyFormOfStrtodIsRead(String text, double value) {
    assertThat(parse(text)).isEqualTo(value);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "-", ".", "0x", "4e", "4e+", "4f", "- 4", "infin", "nan(", "0x1p"})
  void fragmentsAreNotNumbers(String text) {
    assertThat(NumberText.failed(parse(text))).isTrue();
  }

  @Test
  void nanKeepsItsSignButNotItsPayload() {
    assertThat(Double.doubleToRawLongBits(parse("-nan(0xfffff)"))).isEqualTo(0xfff8L << 48);
  }

  private static double parse(String text) {
    return NumberText.parse(("9" + text + "9").getBytes(ISO_8859_1), 1, text.length());
  }
}
