package dev.jlua.compiler;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.jlua.chunk.source.Dialect;
import dev.jlua.chunk.source.SourceCompiler;
import dev.jlua.chunk.source.SyntaxException;
import dev.jlua.chunk.source.SyntaxHints;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The hints, at the places where the compiler really stops. */
class SyntaxHintsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      textBlock =
          """
          print(“hi”)            @ 6 @ curly quote
          x = ‘é’                @ 4 @ curly quote
          x = "é”                @ 6 @ curly quote
          x =\u00a01             @ 3 @ no-break space
          x = 1 – 2              @ 6 @ typographic dash
          goto done              @ 0 @ Lua 5.2
          x = 1;; y = 2          @ 6 @ --dialect extended
          do ; end               @ 3 @ empty statements
          while a do break f()   @ 11 @ after break
          x = 0xA.8              @ 7 @ hexadecimal
          x = 0x1p-2             @ 4 @ hexadecimal
          ::top:: x = 1          @ 0 @ Lua 5.2
          f() ::top::            @ 4 @ Lua 5.2
          if a then continue end @ 10 @ no continue
          x = 7 // 2             @ 6 @ math.floor
          // note                @ 0 @ comment
          if a != b then end     @ 5 @ ~=
          x = a & b              @ 6 @ bitwise
          f(a | b)               @ 4 @ bitwise
          x = a ~ b              @ 6 @ bitwise
          x = ~a                 @ 4 @ bitwise
          x = a << 1             @ 6 @ bitwise
          x = a >> 1             @ 6 @ bitwise
          x = a && b             @ 6 @ 'and'
          x += 1                 @ 2 @ x = x + y
          local a <const> = 1    @ 8 @ Lua 5.4
          """)
  void theCauseIsNamedUnderACaret(String line, int column, String cause) {
    String hint =
        new String(
            explain(("y = 1\n" + line + "\nz = 2").getBytes(UTF_8)).getBytes(ISO_8859_1), UTF_8);
    assertThat(hint)
        .startsWith("    " + line + "\n    " + " ".repeat(column) + "^\nhint: ")
        .contains(cause);
  }

  @Test
  void windowsCodePagesAndUnmarkedUtf16AreKnown() {
    assertThat(explain("print(\223hi\224)".getBytes(ISO_8859_1))).contains("curly quote");
    assertThat(explain("x =\2401".getBytes(ISO_8859_1))).contains("no-break space");
    assertThat(explain("print(1)".getBytes(UTF_16LE))).contains("UTF-16 with no byte-order mark");
    assertThat(explain("-- note".getBytes(UTF_16BE))).contains("UTF-16 with no byte-order mark");
  }

  @Test
  void anErrorThatSpeaksForItselfGetsNoHint() {
    assertThat(explain("x = = 1".getBytes(UTF_8))).isEmpty();
    assertThat(explain("x = 1 'a “quoted” word'".getBytes(UTF_8))).isEmpty();
  }

  @Test
  void aLongLineIsCutAndControlBytesStayOffTheTerminal() {
    String line = "x=1 ".repeat(1000) + "s='\033[2J' t = a != b " + "x=1 ".repeat(1000);
    assertThat(explain(line.getBytes(UTF_8)))
        .hasSizeLessThan(300)
        .contains("a != b")
        .doesNotContain("\033");
  }

  private static String explain(byte[] source) {
    SyntaxException error =
        assertThrows(
            SyntaxException.class,
            () -> new LuaCompiler().compile(source, new byte[0], 0, SourceCompiler.UNLIMITED));
    return SyntaxHints.explain(source, error, Dialect.STANDARD);
  }
}
