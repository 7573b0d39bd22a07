package dev.jlua.compiler.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThatCode;

import dev.jlua.chunk.format.ChunkWriter;
import dev.jlua.chunk.source.SourceCompiler;
import dev.jlua.compiler.LuaCompiler;
import dev.jlua.compiler.syntax.LexerFuzzer;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Runs each fuzz target on seeded mutations; bin/fuzz runs them under Jazzer. */
class QuickFuzzTest {
  private static final byte[] SOURCE =
      """
      local t = {1.5e3, 0x10, "a\\n\\65", [==[b]]]==], k = ...} --[[ c ]] -- d
      for i, v in pairs(t) do if v and i < 2 then t[i] = function() return i .. v end end end
      repeat local n = -#t % 2 until t:f(n) ~= nil
      """
          .getBytes(ISO_8859_1);

  private interface Target {
    void run(byte[] input) throws Exception;
  }

  @Test
  void theScannerAgreesWithTheLexerGrammar() {
    mutate(SOURCE, LexerFuzzer::fuzzerTestOneInput);
  }

  @Test
  void whateverCompilesPassesTheVerifier() {
    mutate(SOURCE, ParserFuzzer::fuzzerTestOneInput);
  }

  @Test
  void aDamagedChunkIsRefusedOrCanBeShown() throws Exception {
    byte[] chunk =
        ChunkWriter.write(
            new LuaCompiler().compile(SOURCE, SOURCE, 0, SourceCompiler.UNLIMITED), false);
    mutate(chunk, ReaderFuzzer::fuzzerTestOneInput);
  }

  @Test
  void codeThatPassesTheVerifierCanBeShown() {
    mutate(
        new byte[] {1, 0, 2, 8, 36, 0, 1, 0, 0, 0, 1, 0, 23, 0, 1, -1, 22, 0, -4, 0},
        VerifierFuzzer::fuzzerTestOneInput);
  }

  private static void mutate(byte[] seed, Target target) {
    Random random = new Random(1);
    for (int round = 0; round < 1000; round++) {
      byte[] input = seed.clone();
      for (int changes = round % 4; changes > 0; changes--) {
        input[random.nextInt(input.length)] =
            random.nextBoolean() ? seed[random.nextInt(seed.length)] : (byte) random.nextInt(40);
      }
      assertThatCode(() -> target.run(input)).as("round %d", round).doesNotThrowAnyException();
    }
  }
}
