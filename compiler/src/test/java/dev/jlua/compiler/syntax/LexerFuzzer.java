package dev.jlua.compiler.syntax;

import dev.jlua.chunk.NumberType;
import dev.jlua.chunk.source.Dialect;
import dev.jlua.chunk.source.SyntaxHints;
import dev.jlua.compiler.codegen.CompileError;
import dev.jlua.compiler.codegen.MemoryBudget;
import dev.jlua.compiler.codegen.SymbolTable;
import dev.jlua.grammar.LuaLexer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.Token;

/** Any bytes give our own error, or the tokens that the lexer grammar defines. */
public final class LexerFuzzer {
  private LexerFuzzer() {}

  public static void fuzzerTestOneInput(byte[] source) {
    for (NumberType type : NumberType.values()) {
      try {
        List<String> scanned = scanned(source, type);
        // The grammar leaves out luac's accident with zero bytes after a dot or digit.
        String text = new String(source, StandardCharsets.ISO_8859_1);
        if (type == NumberType.DOUBLE && text.indexOf(0) < 0 && !scanned.equals(defined(text))) {
          throw new AssertionError("scanner " + scanned + " but grammar " + defined(text));
        }
      } catch (CompileError e) {
        SyntaxHints.explain(source, e.offset());
      }
    }
  }

  static List<String> scanned(byte[] source, NumberType type) {
    MemoryBudget budget = new MemoryBudget(Long.MAX_VALUE);
    ErrorWording wording = new ErrorWording(source, new byte[] {'=', 'x'});
    Scanner scanner =
        new Scanner(
            source, new SymbolTable(budget), wording, budget, type, Dialect.STANDARD, () -> {});
    List<String> tokens = new ArrayList<>();
    for (LuaToken token = scanner.next(); token.type != TokenType.EOF; token = scanner.next()) {
      tokens.add(describe(token.type, token.start, token.end - 1));
    }
    return tokens;
  }

  static List<String> defined(String text) {
    return new LuaLexer(CharStreams.fromString(text))
        .getAllTokens().stream().map(LexerFuzzer::describe).toList();
  }

  private static String describe(Token token) {
    return describe(token.getType(), token.getStartIndex(), token.getStopIndex());
  }

  private static String describe(int type, int first, int last) {
    return LuaLexer.VOCABULARY.getSymbolicName(type) + " " + first + "-" + last;
  }
}
