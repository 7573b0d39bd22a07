package dev.jlua.chunk.format;

import static dev.jlua.chunk.Assembler.bytes;
import static dev.jlua.chunk.Assembler.function;
import static dev.jlua.chunk.Assembler.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jlua.chunk.ChunkException;
import dev.jlua.chunk.NumberType;
import dev.jlua.chunk.Prototype;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.assertj.core.api.AbstractThrowableAssert;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ChunkReaderTest {
  private final Prototype sample = function("LOADK 0 1; CLOSURE 1 0; MOVE 0 0; RETURN 0 1");
  private final byte[] chunk = ChunkWriter.write(sample, false);

  @ParameterizedTest
  @EnumSource
  void everyCombinationOfSizesAndByteOrderReadsBack(NumberType type) throws ChunkException {
    for (int choice = 0; choice < 8; choice++) {
      ChunkFormat format =
          new ChunkFormat(choice < 4, choice % 2 == 0 ? 4 : 8, choice % 4 < 2 ? 4 : 8, type, 0);
      Chunk read =
          ChunkReader.readVerified(
              ChunkWriter.write(sample, format, OpcodeMap.STANDARD, false), OpcodeMap.STANDARD);
      assertThat(read.format()).isEqualTo(format);
      assertThat(ChunkWriter.write(read.main(), false)).isEqualTo(chunk);
    }
  }

  @Test
  void aChunkThatIsCutAnywhereSaysWhereItEnds() {
    for (int length = 1; length < chunk.length; length++) {
      assertRefused(Arrays.copyOf(chunk, length))
          .hasMessageStartingWith("file: unexpected end in precompiled chunk: ")
          .hasMessageContaining("ends at byte " + length)
          .hasMessageNotContaining("text-mode");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "1, 108, signature",
    "4, 0x50, Lua 5.0 chunk",
    "4, 0x52, Lua 5.2 chunk",
    "4, 0x53, Lua 5.3 chunk",
    "4, 0x54, Lua 5.4 chunk",
    "4, 0x77, the version at byte 4 is 119",
    "5, 1, the layout at byte 5",
    "6, 2, the byte order at byte 6",
    "7, 3, the size of int at byte 7",
    "8, 0, the size of size_t at byte 8",
    "9, 8, the size of an instruction at byte 9",
    "10, 16, the size of a number at byte 10",
    "11, 3, the kind of number at byte 11",
    "11, 0x84, complex numbers",
    "19, 0x80, a source name at byte 12 has 9223372036854775820 bytes",
    "47, 0x7f, the count of instructions at byte 44 is 2130706436",
    "47, 0xff, a count at byte 44 is -16777212",
    "68, 0xfe, unknown type 254 at byte 68",
    "69, 0, a string constant at byte 69 has size 0"
  })
  void aDamagedFieldIsNamed(int offset, int value, String message) {
    chunk[offset] = (byte) value;
    assertRefused(chunk).hasMessageContaining(message);
  }

  @Test
  void functionsMayNestOnlyAsDeeplyAsInTheReference() throws ChunkException {
    Prototype nested = function("RETURN 0 1", 0, new Prototype[0]);
    for (int depth = 1; depth < 200; depth++) {
      nested = function("RETURN 0 1", 0, new Prototype[] {nested});
    }
    assertThat(ChunkReader.load(ChunkWriter.write(nested, true), bytes("=x")).children())
        .hasSize(1);
    assertRefused(ChunkWriter.write(function("RETURN 0 1", 0, new Prototype[] {nested}), true))
        .hasMessageContaining("code too deep");
  }

  @Test
  void damageByATextModeTransferIsNamed() {
    String text = text(chunk);
    assertRefused(bytes(text.replace("\n", "\r\n"))).hasMessageContaining("LF became CR LF");
    assertRefused(bytes(text.replace('\0', ' '))).hasMessageContaining("zero bytes became spaces");
    assertRefused(text.getBytes(StandardCharsets.UTF_8)).hasMessageContaining("converted to UTF-8");
    assertRefused(new String(chunk, StandardCharsets.UTF_8).getBytes(StandardCharsets.UTF_8))
        .hasMessageContaining("bytes above 127 were replaced");
    for (int i = 0; i < chunk.length; i++) {
      chunk[i] &= 0x7F;
    }
    assertRefused(chunk).hasMessageContaining("top bit of each byte");
  }

  private static AbstractThrowableAssert<?, ?> assertRefused(byte[] bytes) {
    return assertThatThrownBy(() -> ChunkReader.load(bytes, bytes("@file")))
        .isInstanceOf(ChunkException.class);
  }
}
