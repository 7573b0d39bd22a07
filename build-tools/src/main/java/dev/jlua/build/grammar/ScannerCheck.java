package dev.jlua.build.grammar;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.jlua.build.BuildFailure;
import dev.jlua.build.Stamp;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.antlr.v4.runtime.BaseErrorListener;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.Lexer;
import org.antlr.v4.runtime.LexerNoViableAltException;
import org.antlr.v4.runtime.RecognitionException;
import org.antlr.v4.runtime.Recognizer;
import org.antlr.v4.runtime.Token;

/**
 * Compares the compiler's scanner with ANTLR's reading of the lexer grammar.
 *
 * <p>It tries every byte in every state of the grammar's automaton, which finds what the grammar
 * has and the scanner lacks. It also tries every byte at every place of a sample of each thing that
 * the scanner reads, which finds the opposite.
 */
public final class ScannerCheck {
  /** A sample of each thing that the scanner has code for. */
  private static final List<String> SAMPLES =
      List.of(
          "ab_1",
          "12.5e+3x",
          ".5E-1",
          "\"a\\\"b\\\\\"",
          "'a\\'b\\65'",
          "'\\\r\n\\\n\r'",
          "[[a\n]b]]]",
          "[==[]=]]==]",
          " \t\f\013\r\nx",
          "--a\nx",
          "--[=a\rx",
          "--[[a\n]]x",
          "--[=[]]]=]x");

  /** The same for the extended dialect. */
  private static final List<String> EXTENDED_SAMPLES =
      List.of("::a", "0xA.8p-1x", "0X.1P+2", "'a\\z \r\n\tb\\x41\\u{4f}'");

  private static final int EXTENDED_MODE = 1;

  private final int mode;
  private final Lexer lexer;

  /** Where the lexer has first found no token in its present text, or -1. */
  private int firstFailure;

  private final Function<byte[], int[]> scanner;

  private ScannerCheck(Path grammarFolder, int mode, Function<byte[], int[]> scanner) {
    this.mode = mode;
    this.lexer =
        new LuaGrammar(grammarFolder).lexer().createLexerInterpreter(CharStreams.fromString(""));
    this.scanner = scanner;
    lexer.removeErrorListeners();
    lexer.addErrorListener(
        new BaseErrorListener() {
          @Override
          public void syntaxError(
              Recognizer<?, ?> source,
              Object token,
              int line,
              int column,
              String message,
              RecognitionException cause) {
            firstFailure =
                firstFailure < 0
                    ? ((LexerNoViableAltException) cause).getStartIndex()
                    : firstFailure;
          }
        });
  }

  /** Takes the folder of the grammars, the class that {@link #compare} needs, and a stamp file. */
  public static void main(String[] arguments) throws IOException, ReflectiveOperationException {
    Path grammars = Path.of(arguments[0]);
    Class<?> probe = Class.forName(arguments[1]);
    Path classes = Stamp.locationOf(probe).resolve(probe.getPackageName().replace('.', '/'));
    Stamp stamp =
        new Stamp(Path.of(arguments[2]), grammars.resolve(LuaGrammar.LEXER_FILE), classes);
    if (stamp.begin()) {
      compare(grammars, instanceOf(probe));
      compareExtended(grammars, instanceOf(Class.forName(arguments[1] + "$Extended")));
      stamp.succeed();
    }
  }

  @SuppressWarnings("unchecked") // This module is built before the compiler.
  private static Function<byte[], int[]> instanceOf(Class<?> probe)
      throws ReflectiveOperationException {
    return (Function<byte[], int[]>) probe.getConstructor().newInstance();
  }

  /**
   * Fails at the first text whose first token the two read differently.
   *
   * @param scanner returns the type, start and end of the first token; or nothing, if the text is
   *     one of the few on which luac's rules go beyond the grammar
   */
  public static void compare(Path grammarFolder, Function<byte[], int[]> scanner) {
    new ScannerCheck(grammarFolder, Lexer.DEFAULT_MODE, scanner).run(SAMPLES);
  }

  /** The same for the tokens that the extended dialect adds. */
  public static void compareExtended(Path grammarFolder, Function<byte[], int[]> scanner) {
    new ScannerCheck(grammarFolder, EXTENDED_MODE, scanner).run(EXTENDED_SAMPLES);
  }

  private void run(List<String> samples) {
    LexerWalk.forEachText(lexer, mode, this::compareOn);
    samples.forEach(this::compareAround);
  }

  private void compareAround(String sample) {
    for (int place = 0; place < sample.length(); place++) {
      String before = sample.substring(0, place);
      compareOn(before);
      compareOn(before + sample.substring(place + 1));
      for (char added = 0; added <= 0xFF; added++) {
        compareOn(before + added + sample.substring(place));
      }
    }
  }

  private void compareOn(String text) {
    int[] scanned = scanner.apply(text.getBytes(ISO_8859_1));
    if (scanned.length == 0) {
      return;
    }
    int[] defined = firstToken(text, 0, Lexer.DEFAULT_MODE);
    if (mode == EXTENDED_MODE && defined[0] != Token.EOF) {
      int[] added = firstToken(text, defined[1], mode);
      boolean isSkipped = added[1] > defined[1];
      defined = firstFailure != 0 && (isSkipped || added[2] >= defined[2]) ? added : defined;
    }
    if (!Arrays.equals(scanned, defined)) {
      throw new BuildFailure(
          ("The scanner does not match LuaLexer.g4. In %s the grammar finds %s first, but the"
                  + " scanner finds %s. Change Scanner.java or the grammar so that they agree.")
              .formatted(quote(text), describe(defined, text), describe(scanned, text)));
    }
  }

  private int[] firstToken(String text, int from, int inMode) {
    lexer.setInputStream(CharStreams.fromString(text.substring(from)));
    lexer.mode(inMode);
    firstFailure = -1;
    Token token = lexer.nextToken();
    return new int[] {
      token.getType(), from + token.getStartIndex(), from + token.getStopIndex() + 1
    };
  }

  private String describe(int[] token, String text) {
    return token[0] == Token.EOF
        ? "the end"
        : lexer.getVocabulary().getSymbolicName(token[0])
            + " "
            + quote(text.substring(token[1], token[2]));
  }

  private static String quote(String text) {
    StringBuilder quoted = new StringBuilder("`");
    for (int i = 0; i < text.length(); i++) {
      char next = text.charAt(i);
      quoted.append(next < ' ' || next > '~' ? "<%02X>".formatted((int) next) : next);
    }
    return quoted.append('`').toString();
  }
}
