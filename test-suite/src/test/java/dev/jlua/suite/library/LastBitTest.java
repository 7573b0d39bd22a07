package dev.jlua.suite.library;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The inverse trigonometric functions seldom differ from the reference's, and never by much. */
class LastBitTest {
  private static final int SAMPLES = 5000;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"asin(x)", "acos(x)", "acos(1 - x * x / 1e6)", "atan(y)", "atan2(y, x)"})
  void fewerThanOneInTwoHundredDiffers(String call) throws Exception {
    String code =
        """
        for _ = 1, %d do
          local x, y = 2 * math.random() - 1, math.ldexp(math.random() - 0.5, math.random(-8, 8))
          print(("%%.17g"):format(math.%s))
        end
        """
            .formatted(SAMPLES, call);
    List<String> ours = Runs.jlua(folder, Map.of(), "", "-e", code).out().lines().toList();
    List<String> theirs = Runs.reference(folder, Map.of(), "", "-e", code).out().lines().toList();
    int differing = 0;
    for (int index = 0; index < SAMPLES; index++) {
      double actual = Double.parseDouble(ours.get(index));
      double expected = Double.parseDouble(theirs.get(index));
      assertThat(actual).isBetween(Math.nextDown(expected), Math.nextUp(expected));
      differing += actual == expected ? 0 : 1;
    }
    assertThat(differing).isLessThan(SAMPLES / 200);
  }
}
