package dev.jlua.suite.compiler;

import static dev.jlua.suite.compiler.Compilers.write;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jlua.chunk.Constant;
import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.LocalVariable;
import dev.jlua.chunk.Opcode;
import dev.jlua.chunk.Prototype;
import dev.jlua.chunk.format.ChunkWriter;
import dev.jlua.suite.fixture.InProcess;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Chunks that pass the verifier although no compiler writes them, and what the VM makes of each.
 */
class OddChunksTest {
  @TempDir Path folder;

  @Test
  void aNanConstantWithTheBitsOfAReferenceStaysANumber() {
    Prototype main = Compilers.compile("local n = 1 print(type(n), type(-n), type(n + n), n == n)");
    for (long tag : new long[] {0x7FF2, 0x7FF9, 0x7FFA, 0x7FFF}) {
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

  /** The collector ignores registers above these operations, so the table there may be freed. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "local low = {}",
        "local low = {i, i, i}",
        "local low = {...}",
        "local low = function() return i end",
        "local low = 'a' .. i",
        "local low = tostring(i + 0.5)",
        "local low = make()",
        "local low = proxy[i]",
        "for low in make do break end"
      })
  void aDeadRegisterNeverHoldsAFreedObject(String operation) {
    Prototype main =
        Compilers.compile(
            """
            local function make() return {} end
            local proxy, found = setmetatable({}, {__index = make}), 0
            for i = 1, 30 do
              do local a, b, c, d, e, f, g, h, j, high = 1, 2, 3, 4, 5, 6, 7, 8, 9, {mark = i} end
              do %s end
              leaked = nil
              collectgarbage()
              if type(leaked) == "table" and leaked.mark ~= i then found = found + 1 end
            end
            print(found)
            """
                .formatted(operation));
    int[] code = main.code();
    for (int pc = 0; pc < code.length; pc++) {
      if (Instruction.opcode(code[pc]) == Opcode.OP_SETGLOBAL) {
        code[pc] = Instruction.withA(code[pc], Instruction.a(code[pc]) + 9);
      }
    }
    assertThat(run(main)).isEqualTo("0\n");
  }

  /** Returns what the chunk prints, which must be the same in both tiers. */
  private String run(Prototype main) {
    write(folder.resolve("odd.luac"), new String(ChunkWriter.write(main, false), ISO_8859_1));
    String output = runIn("interpreter");
    assertThat(runIn("compiled")).isEqualTo(output);
    return output;
  }

  private String runIn(String tier) {
    return InProcess.jlua(folder, "--tier", tier, "--gc-stress=full", "odd.luac").orFail().out();
  }
}
