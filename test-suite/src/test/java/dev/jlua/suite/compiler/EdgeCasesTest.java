package dev.jlua.suite.compiler;

import static dev.jlua.suite.compiler.Compilers.assertSame;
import static dev.jlua.suite.compiler.Compilers.assertSameAsLuac;
import static dev.jlua.suite.compiler.Compilers.jluac;
import static dev.jlua.suite.compiler.Compilers.luac;
import static dev.jlua.suite.compiler.Compilers.write;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.jlua.suite.fixture.Outcome;
import java.nio.file.Path;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The corners that random programs seldom reach: odd tokens, and both sides of every limit. */
class EdgeCasesTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "#!shebang",
        "#!x\nreturn 1 1",
        "\n#",
        ";",
        "return;;",
        "return return",
        "break",
        "while 1 do break x() end",
        "x = 1..2",
        "x = 1e",
        "x = 1e+",
        "x = 0x",
        "x = 0xg",
        "x = 1f",
        "x = 1d",
        "x = 0x1f",
        "x = 0x1e+1",
        "x = 0x1p",
        "x = 0x1p2f",
        "x = 0x1p-1",
        "x = 0x.8",
        "x = 1.2.3",
        "x = 1_",
        "x = 1.e1",
        "x = 1e1.",
        "x = 0xffffffffffffffffff",
        "x = {0XaB, 0x0000000000000000001, 0x20000000000001, 0x20000000000003}",
        "x = {0x7fffffffffffffff, 0x8000000000000400, 0x8000000000000401, 0xffffffffffffffff}",
        "x = 1\0",
        "x = 1\0\0y",
        "x = a.\0b",
        "x = ..\0",
        "x = \0",
        "x = \1",
        "x = \177",
        "x = \351",
        "x = ~",
        "x = 'a",
        "x = 'a\nb'",
        "x = 'a\\",
        "x = 'a\\256'",
        "x = 'a\\0b' 'c\\0d'",
        "x = '\\2555'",
        "x = 1 'a\\tb'",
        "x = 1 [==[\na]==]",
        "x = [=",
        "x = [==a",
        "x = [[a",
        "x = [[a[[b]]",
        "x = [=[a[=[b[[c]=]",
        "--[[a",
        "--[[a[[b]]",
        "--[==[a]]]=]]==]x=1",
        "--[",
        "--",
        "x = '\\\r\n' y = \n\r\r\n z",
        "f\n(1)",
        "x = {f\n(1)}",
        "x = {a\n\n= 1, b\n\n, c\n}",
        "x = {a 'open",
        "x = {1,, 2}",
        "x = {,}",
        "x = {1;\n\n2 3}",
        "x = {[1] 2}",
        "x = {[1 = 2}",
        "f(,)",
        "f(1,)",
        "f(\n1\n2)",
        "f:g",
        "f:(",
        "f.",
        "f() = 1",
        "f(), x = 1",
        "x, f() = 1",
        "(x) = 1",
        "(x)",
        "x",
        "x, y",
        "x.y:z = 1",
        "x = (1",
        "x = (\n1\n",
        "x = ()",
        "local",
        "local 1",
        "local a,",
        "local function",
        "local function a.b() end",
        "function",
        "function f",
        "function f(",
        "function f(a,",
        "function f(a,) end",
        "function f(1) end",
        "function f(a b) end",
        "function f(..., a) end",
        "function f(a, ..., b) end",
        "function f:g.h() end",
        "function\nf\n(\n)\n",
        "x = function\n(\n)\n",
        "local function\nf\n(\n)\n",
        "function f() return ... end",
        "function f(...) return arg end",
        "for",
        "for a",
        "for a b",
        "for a = 1 do end",
        "for a = 1, 2, 3, 4 do end",
        "for a, b = 1",
        "for a in\n\nb do\n",
        "for a in 1, 2, 3, 4 do local b = a end",
        "for a in 1, 2, 3, 4 do return f() end",
        "if a",
        "if a then\nelse\nelse",
        "repeat\n\nend",
        "do\nuntil",
        "end",
        "x = -0 y = 0 z = -0",
        "x = 0 y = -0",
        "x = 1/0, 0/0, 1%0",
        "x = 1e999 - 1e999, 1e999 % 2, 2 % 1e999, (-8)^0.5, 1^1e999, (-1)^1e999, 0^-1, 0^0",
        "x = 10^23, 3^34, 2^-1074, 2^1024, 10^-320, (-3)^41, -2^2, 5.5 % -2"
      })
  void oddSourceGivesTheSameChunkOrError(String source) {
    assertSameAsLuac(write(folder.resolve("odd.lua"), source));
  }

  @Test
  void foldedPowersHaveTheSameLastBit() {
    Random random = new Random(1);
    String source =
        each(
            5000,
            i -> "x=" + random.nextInt(2000) / 10.0 + "^" + (random.nextInt(2000) - 1000) / 8.0,
            "\n");
    assertThat(assertSameAsLuac(write(folder.resolve("powers.lua"), source))).isTrue();
  }

  @Test
  void aLongFileNameIsShortenedAsLuacDoes() {
    assertSameAsLuac(write(folder.resolve("n".repeat(90) + ".lua"), "x ="));
  }

  @Test
  void aConstructorOfMoreThan511BatchesUsesACountWord() {
    String items = "1,".repeat(26_000);
    String source = "local t = {" + items + "} local u t = {" + items + "...} while t do break end";
    assertThat(assertSameAsLuac(write(folder.resolve("long.lua"), source))).isTrue();
  }

  static Stream<Arguments> limits() {
    return Stream.of(
        limit("locals", 200, n -> "local " + each(n, i -> "v" + i, ",")),
        limit("parameters", 199, n -> "\nfunction o:f(" + each(n, i -> "v" + i, ",") + ") end"),
        limit("locals before a for", 196, n -> "local a ".repeat(n) + "for i = 1, 2 do end"),
        limit("locals in all", 32_767, n -> "do local a end ".repeat(n)),
        limit("upvalues", 60, n -> upvalues(n, "function f() return function() %s end end")),
        limit("arguments", 248, n -> "f(" + each(n, i -> "1", ",") + ")"),
        limit("arguments before dots", 247, n -> "f(" + "1,".repeat(n) + "...)"),
        limit("results", 249, n -> "return " + each(n, i -> "x", ",")),
        limit("targets", 199, n -> each(n, i -> "v" + i, ",") + " = 1"),
        limit("parentheses", 197, n -> "x = " + "(".repeat(n) + "1" + ")".repeat(n)),
        limit("blocks", 198, n -> "do ".repeat(n) + "end ".repeat(n)),
        limit("tables", 198, n -> "x = " + "{".repeat(n) + "}".repeat(n)),
        limit("functions", 99, n -> "return function() ".repeat(n) + "end ".repeat(n)),
        limit("unary operators", 197, n -> "x = " + "not ".repeat(n) + "y"),
        limit("concatenations", 197, n -> "x = a" + "..b".repeat(n)),
        limit("powers", 197, n -> "x = 1" + "^1".repeat(n)),
        limit("a forward jump", 131_071, n -> "local a if a then " + "a=1 ".repeat(n) + "end x()"),
        limit("a backward jump", 131_070, n -> "local a for i=1,2 do " + "a=1 ".repeat(n) + "end"),
        limit("constants", 262_143, n -> "return {" + each(n, String::valueOf, ",") + "}"),
        limit("children", 262_143, n -> "local a " + "a=function()end ".repeat(n)));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("limits")
  void aLimitFallsAtTheSamePlace(String name, int most, IntFunction<String> program) {
    for (int size = most; size <= most + 1; size++) {
      Path file = write(folder.resolve("limit.lua"), program.apply(size));
      Outcome expected = luac("-o", "-", file);
      assertSame(jluac("-o", "-", file), expected, name);
      assertThat(expected.status()).as("%d %s", size, name).isEqualTo(size - most);
    }
  }

  private static Arguments limit(String name, int most, IntFunction<String> program) {
    return arguments(name, most, program);
  }

  private static String upvalues(int count, String function) {
    return each(count, i -> "local v" + i, "\n")
        + "\n"
        + function.formatted(each(count, i -> "v" + i + "()", ";"));
  }

  private static String each(int count, IntFunction<String> item, String separator) {
    return IntStream.range(0, count).mapToObj(item).collect(joining(separator));
  }
}
