package dev.jlua.compiler.syntax;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jlua.build.BuildFailure;
import dev.jlua.build.grammar.ParserGenerator;
import dev.jlua.build.grammar.ScannerCheck;
import dev.jlua.chunk.format.ChunkWriter;
import dev.jlua.chunk.source.SourceCompiler;
import dev.jlua.compiler.LuaCompiler;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A change to the grammar changes the compiler, or else fails the build with a plain message. */
class GrammarChangeTest {
  private static final Path ROOT = Path.of(System.getProperty("jlua.root"));
  private static final Path SYNTAX =
      ROOT.resolve("compiler/src/main/java/dev/jlua/compiler/syntax");
  private static final String LEXER = "LuaLexer.g4";
  private static final String PARSER = "LuaParser.g4";

  @TempDir Path work;

  @BeforeEach
  void copyTheGrammars() throws IOException {
    for (String file : List.of(LEXER, PARSER)) {
      Files.copy(
          ROOT.resolve("grammar/src/main/antlr4/dev/jlua/grammar").resolve(file),
          work.resolve(file));
    }
  }

  @Test
  void newChangedAndRemovedRulesTakeEffect() throws Exception {
    change(LEXER, "NOT_EQUAL     : '~=';", "NOT_EQUAL : '!=';");
    change(LEXER, "NAME :", "ARROW : '=>'; PASS : 'pass'; NAME :");
    change(PARSER, "'~='", "'!='");
    // Only the second token tells the new statement from an assignment or a call.
    change(PARSER, "| doStatement", "| NAME '=>' | 'pass'");
    SourceCompiler changed = (SourceCompiler) rebuildWith(LuaCompiler.class);

    assertThat(chunk(changed, "top=> pass print(1 != x)"))
        .isEqualTo(chunk(new LuaCompiler(), "print(1 ~= x)"));
    assertThatThrownBy(() -> chunk(changed, "print(1 ~= x)")).hasMessageEndingWith("near '~'");
    assertThatThrownBy(() -> chunk(changed, "do end")).hasMessageEndingWith("near 'do'");
  }

  @Test
  void anOperatorWithoutCodeIsNotTakenForAnother() throws Exception {
    change(LEXER, "NAME :", "FLOOR : '//'; NAME :");
    change(PARSER, "| '^'", "| '^' | '//'");
    SourceCompiler changed = (SourceCompiler) rebuildWith(LuaCompiler.class);

    assertThatThrownBy(() -> chunk(changed, "x = 7 // 2")).hasMessageContaining("has no code");
  }

  @Test
  void aNewRuleThatTheScannerLacksFailsTheBuild() throws Exception {
    change(LEXER, "NAME :", "SIGIL : '$' [a-z]+; NAME :");
    @SuppressWarnings("unchecked")
    Function<byte[], int[]> scanner = (Function<byte[], int[]>) rebuildWith(ScannerProbe.class);

    assertThatThrownBy(() -> ScannerCheck.compare(work, scanner))
        .isInstanceOf(BuildFailure.class)
        .hasMessage(
            "The scanner does not match LuaLexer.g4. In `$x` the grammar finds SIGIL `$x` first,"
                + " but the scanner finds OTHER `$`. Change Scanner.java or the grammar so that"
                + " they agree.");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
          [a-zA-Z_] [a-zA-Z_0-9]*           => [a-zA-Z_] [a-zA-Z_0-9$]*
          [a-zA-Z_] [a-zA-Z_0-9]*           => [a-zA-Z_\\u00E9] [a-zA-Z_0-9]*
          [a-zA-Z_] [a-zA-Z_0-9]*           => [a-zA-Z] [a-zA-Z_0-9]*
          ([eE] [+-]?)?                     => ([eEpP] [+-]?)?
          ([eE] [+-]?)?                     => ``
          ([eE] [+-]?)?                     => ('e' [+-]?)?
          '.'? [0-9]                        => [0-9]
          ~["\\\\\\r\\n])*                  => ~["\\\\])*
          ~["\\\\\\r\\n])*                  => ~["\\\\\\r\\n\\t])*
          '\\r\\n' | '\\n\\r' | .           => '\\r\\n' | .
          `| LongBracket`                   => ``
          (LongBracket | RestOfLine)        => RestOfLine
          '=' Level '=' |                   => ``
          '[' .*? ']'                       => '[' ~']'* ']'
          '--' (                            => ('--' | '//') (
          [ \\t\\r\\n\\f                    => [ \\t\\r\\n
          `u000B]+ -> skip`                 => u000B]+
          OTHER : .;                        => OTHER : .; SHEBANG : '#!' ~[\\n]* -> skip;
          OTHER : .;                        => OTHER : .; LATE : 'a_very_long_word' [?!];
          """)
  void aChangedLexerRuleFailsTheBuild(String old, String replacement) throws IOException {
    change(LEXER, old, replacement);

    assertThatThrownBy(() -> ScannerCheck.compare(work, new ScannerProbe()))
        .isInstanceOf(BuildFailure.class)
        .hasMessageStartingWith("The scanner does not match LuaLexer.g4.");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
          LuaLexer.g4  => OTHER : .;    => ``                  => makes OTHER tokens
          LuaLexer.g4  => HASH          => // HASH             => '#'
          LuaParser.g4 => breakStatement  : => // breakStatement => undefined rule: breakStatement
          LuaParser.g4 => breakStatement => stop               => listens to the rule breakStatement
          LuaParser.g4 => | doStatement => | NAME ':' ':'      => statement of LuaParser.g4 has two ways to go on with NAME ':'
          LuaParser.g4 => : 'break';    => : 'break' | stop; stop: 'break'; => breakStatement of LuaParser.g4 has two ways
          LuaParser.g4 => : 'break';    => : 'break' {f();};   => uses Java code
          LuaParser.g4 => : 'break';    => : {f()}? 'break';   => uses a predicate
          LuaParser.g4 => : 'break';    => : 'break' .;        => uses a wildcard
          LuaParser.g4 => : 'break';    => : 'break' ~NAME;    => uses the operator ~
          LuaParser.g4 => suffix*;      => suffix*?;           => uses a non-greedy operator
          LuaParser.g4 => : 'break';    => : breakStatement '#' | 'break'; => uses left recursion
          """)
  void whatCannotBeGeneratedFailsTheBuild(
      String file, String old, String replacement, String message) throws IOException {
    change(file, old, replacement);

    assertThatThrownBy(this::generate)
        .isInstanceOf(BuildFailure.class)
        .hasMessageContaining(message);
  }

  @Test
  void aChangedRuleOfTheExtendedDialectFailsTheBuild() throws IOException {
    change(LEXER, "([pP] [+-]?)?", "([pP] '+'?)?");

    assertThatThrownBy(() -> ScannerCheck.compareExtended(work, new ScannerProbe.Extended()))
        .isInstanceOf(BuildFailure.class)
        .hasMessageStartingWith("The scanner does not match LuaLexer.g4.");
  }

  private void change(String file, String old, String replacement) throws IOException {
    String text = Files.readString(work.resolve(file));
    assertThat(text).contains(old);
    Files.writeString(work.resolve(file), text.replace(old, replacement));
  }

  private Path generate() throws IOException {
    Path sources = work.resolve("generated");
    ParserGenerator.main(
        new String[] {
          work.toString(),
          sources.toString(),
          SYNTAX + "/ExpressionListener.java",
          SYNTAX + "/StatementListener.java"
        });
    return sources;
  }

  /** Takes the steps of the build, and returns an object of the class as it is after them. */
  private Object rebuildWith(Class<?> type) throws IOException, ReflectiveOperationException {
    Path classes = work.resolve("classes");
    List<String> words =
        new ArrayList<>(
            List.of(
                "-proc:none", "-cp", System.getProperty("java.class.path"), "-d", "" + classes));
    for (Path folder : List.of(generate(), SYNTAX)) {
      try (Stream<Path> files = Files.walk(folder)) {
        files.map(Path::toString).filter(name -> name.endsWith(".java")).forEach(words::add);
      }
    }
    ToolProvider javac = ToolProvider.findFirst("javac").orElseThrow();
    assertThat(javac.run(System.out, System.err, words.toArray(String[]::new))).isZero();
    return new OwnCompilerLoader(classes).loadClass(type.getName()).getConstructor().newInstance();
  }

  private static byte[] chunk(SourceCompiler compiler, String source) throws Exception {
    return ChunkWriter.write(
        compiler.compile(source.getBytes(ISO_8859_1), new byte[0], 0, SourceCompiler.UNLIMITED),
        false);
  }

  /** Loads a second copy of the compiler, in which the given classes replace the built ones. */
  private static final class OwnCompilerLoader extends URLClassLoader {
    OwnCompilerLoader(Path classes) throws IOException {
      super(
          new URL[] {
            classes.toUri().toURL(),
            LuaCompiler.class.getProtectionDomain().getCodeSource().getLocation()
          },
          LuaCompiler.class.getClassLoader());
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
      if (!name.startsWith("dev.jlua.compiler.")) {
        return super.loadClass(name, resolve);
      }
      Class<?> loaded = findLoadedClass(name);
      return loaded == null ? findClass(name) : loaded;
    }
  }
}
