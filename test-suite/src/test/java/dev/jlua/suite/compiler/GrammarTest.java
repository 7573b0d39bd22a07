package dev.jlua.suite.compiler;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jlua.grammar.LuaLexer;
import dev.jlua.grammar.LuaParser;
import dev.jlua.suite.fixture.Fixtures;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.atn.PredictionMode;
import org.junit.jupiter.api.Test;

/** The grammars define Lua by themselves, with ANTLR's own lexer and prediction. */
class GrammarTest {
  @Test
  void generatedProgramsParse() {
    for (int seed = 0; seed < 100; seed++) {
      assertThat(errorsIn(ProgramGenerator.generate(seed))).as("program %d", seed).isZero();
    }
  }

  @Test
  void aRealProgramParsesAndABrokenOneDoesNot() {
    String text = Compilers.read(Fixtures.corpusModules().resolve("dkjson.lua"));
    assertThat(errorsIn(text)).isZero();
    assertThat(errorsIn(text + " end")).isOne();
  }

  private static int errorsIn(String text) {
    LuaParser parser =
        new LuaParser(new CommonTokenStream(new LuaLexer(CharStreams.fromString(text))));
    parser.getInterpreter().setPredictionMode(PredictionMode.SLL);
    parser.removeErrorListeners();
    parser.chunk();
    return parser.getNumberOfSyntaxErrors();
  }
}
