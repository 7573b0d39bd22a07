package dev.jlua.suite.language;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jlua.suite.fixture.Command;
import dev.jlua.suite.fixture.Fixtures;
import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the language scripts on the reference, so that no expected output can drift. */
class ExpectationsTest {
  @ParameterizedTest(name = "{0}")
  @MethodSource("dev.jlua.suite.language.Script#all")
  void theReferencePrintsTheExpectedOutput(Script script) throws IOException {
    assertThat(Command.of(Fixtures.lua(), script.name()).in(script.folder()).run())
        .as("%s", script)
        .isEqualTo(script.expected());
  }
}
