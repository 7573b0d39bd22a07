package dev.jlua.suite.embedding;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jlua.suite.fixture.InProcess;
import dev.jlua.suite.fixture.Outcome;
import dev.jlua.tools.jlua.Jlua;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(60)
class CommandLimitsTest {
  private static final String SPIN = "local function spin() while true do end end ";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "--max-steps, 1000, step limit exceeded",
    "--timeout, 0.05s, time limit exceeded",
    "--timeout, 50ms, time limit exceeded"
  })
  void theCommandStopsAndSaysWhere(String option, String value, String message) {
    Outcome outcome =
        InProcess.jlua(folder, option, value, "-e", SPIN + "while true do pcall(spin) end");
    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.err())
        .startsWith("jlua: ")
        .containsOnlyOnce(message)
        .contains("stack traceback:");
  }

  @Test
  void theCommandReportsARunawayFinalizer() {
    Outcome outcome =
        InProcess.jlua(
            folder,
            "--max-steps=1000",
            "-e",
            SPIN + "p = newproxy(true) getmetatable(p).__gc = spin");
    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.err()).contains("step limit exceeded");
  }

  @Test
  void eachInteractiveEntryHasItsOwnBudget() {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    byte[] entries =
        "while true do end\nfor i = 1, 900 do end print('a')\nfor i = 1, 900 do end print('b')\n"
            .getBytes(UTF_8);
    String[] words = {"--max-steps", "1000", "-i"};
    assertThat(Jlua.run(words, new ByteArrayInputStream(entries), out, out, Map.of(), folder))
        .isZero();
    assertThat(out.toString(UTF_8))
        .containsOnlyOnce("step limit exceeded")
        .contains("\na\n", "\nb\n");
  }

  @ParameterizedTest
  @CsvSource({
    "--max-steps, 0",
    "--max-steps, -1",
    "--max-steps, 1e99",
    "--max-steps, 99999999999999999999",
    "--timeout, 0s",
    "--timeout, s",
    "--timeout, 1.s",
    "--timeout, 1 week"
  })
  void theCommandRefusesABadLimit(String option, String value) {
    Outcome outcome = InProcess.jlua(folder, option, value, "-e", "print(1)");
    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.err()).contains("jlua: '" + option + " " + value + "': use ");
  }
}
