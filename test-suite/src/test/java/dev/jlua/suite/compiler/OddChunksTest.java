package dev.jlua.suite.compiler;

import static dev.jlua.suite.compiler.Compilers.write;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jlua.chunk.ChunkWriter;
import dev.jlua.chunk.Constant;
import dev.jlua.chunk.LocalVariable;
import dev.jlua.chunk.Prototype;
import dev.jlua.suite.fixture.InProcess;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Chunks that pass the verifier although no compiler writes them, and what the VM makes of each.
 */
class OddChunksTest {
  @TempDir Path folder;

  @Test
  void aNanConstantWithTheBitsOfAReferenceStaysANumber() {
    Prototype main = Compilers.compile("local n = 1 print(type(n), type(-n), type(n + n), n == n)");
    for (long tag = 0x7FF1; tag <= 0x7FFF; tag++) {
      for (long sign : new long[] {0, Long.MIN_VALUE}) {
        main.constants()[0] = Constant.ofNumber(Double.longBitsToDouble(sign | tag << 48 | 16));
        assertThat(run(main)).isEqualTo("number\tnumber\tnumber\tfalse\n");
      }
    }
  }

  @Test
  void aLocalThatIsSaidToLieInACalleesFrameCannotBeSet() {
    Prototype main =
        Compilers.compile(
            "local function poke() print(debug.setlocal(2, 2, 0.5)) end poke() local above");
    Arrays.setAll(
        main.locals(), i -> new LocalVariable(main.locals()[i].name(), 0, main.code().length));
    assertThat(run(main)).isEqualTo("nil\n");
  }

  private String run(Prototype main) {
    write(folder.resolve("odd.luac"), new String(ChunkWriter.write(main, false), ISO_8859_1));
    return InProcess.jlua(folder, "--gc-stress", "odd.luac").orFail().out();
  }
}
