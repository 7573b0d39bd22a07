package dev.jlua.chunk.source;

import static dev.jlua.chunk.Assembler.bytes;
import static dev.jlua.chunk.Assembler.text;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SourceFileTest {
  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void textWithAMarkBecomesPlainUtf8(String encoding) {
    String program = "\nprint('é" + Character.toString(0x1F319) + "')";
    byte[] file =
        (Character.toString(0xFEFF) + "#!/usr/bin/lua" + program)
            .getBytes(Charset.forName(encoding));
    assertThat(SourceFile.decode(file)).isEqualTo(program.getBytes(StandardCharsets.UTF_8));
  }

  @Test
  void aFirstLineWithAHashIsEmptiedWhateverEndsIt() {
    assertThat(decode("#!lua\r\nx\r\n")).isEqualTo("\nx\r\n");
    assertThat(decode("#!lua\rx\r")).isEqualTo("\rx\r");
    assertThat(decode("#!lua")).isEmpty();
    assertThat(decode("#!lua\n\033Lua")).isEqualTo("\033Lua");
  }

  @Test
  void legacyCodePagesAndDamagedUtf16PassAsTheyAre() {
    assertThat(decode("x = '\351\377'")).isEqualTo("x = '\351\377'");
    assertThat(decode("\377\376x\0=")).isEqualTo("\377\376x\0=");
  }

  private static String decode(String file) {
    return text(SourceFile.decode(bytes(file)));
  }
}
