package dev.jlua.compiler.syntax;

import dev.jlua.chunk.NumberType;
import dev.jlua.chunk.source.Dialect;
import dev.jlua.compiler.codegen.CompileError;
import dev.jlua.compiler.codegen.MemoryBudget;
import dev.jlua.compiler.codegen.SymbolTable;
import java.util.function.Function;

/**
 * Shows the scanner to the step of the build that compares it with {@code LuaLexer.g4}. The grammar
 * has no errors, so this says which token the grammar should find where the scanner has one.
 */
public class ScannerProbe implements Function<byte[], int[]> {
  private static final int[] BEYOND_THE_GRAMMAR = {};

  private final MemoryBudget budget = new MemoryBudget(Long.MAX_VALUE);
  private final SymbolTable symbols = new SymbolTable(budget);

  private final Dialect dialect;

  /** Shows the scanner in the extended dialect. */
  public static final class Extended extends ScannerProbe {
    public Extended() {
      super(Dialect.EXTENDED);
    }
  }

  public ScannerProbe() {
    this(Dialect.STANDARD);
  }

  private ScannerProbe(Dialect dialect) {
    this.dialect = dialect;
  }

  /** Returns the type, start and end of the first token, or nothing if the grammar has no say. */
  @Override
  public int[] apply(byte[] source) {
    if (hasZeroThatLuacMisreads(source)
        || (dialect == Dialect.EXTENDED
            && ErrorWording.text(source, 0, source.length).contains(".."))) {
      return BEYOND_THE_GRAMMAR;
    }
    ErrorWording wording = new ErrorWording(source, new byte[] {'='});
    Scanner scanner =
        new Scanner(source, symbols, wording, budget, NumberType.DOUBLE, dialect, () -> {});
    try {
      LuaToken token = scanner.next();
      return new int[] {token.type, token.start, token.end};
    } catch (CompileError e) {
      return inPlaceOf(String.valueOf(e.getMessage()), e.offset(), scanner.position(), source);
    }
  }

  private static int[] inPlaceOf(String error, int start, int reached, byte[] source) {
    if (error.contains("malformed number")) {
      return new int[] {TokenType.NUMBER, start, reached};
    }
    if (error.contains("unfinished string")) {
      return new int[] {TokenType.OTHER, start, start + 1};
    }
    if (error.contains("long string")) {
      return new int[] {TokenType.OPEN_BRACKET, start, start + 1};
    }
    if (error.contains("unfinished long comment")) {
      int bracket = start + "--[".length();
      while (source[bracket] == '=') {
        bracket++;
      }
      return new int[] {TokenType.OPEN_BRACKET, bracket, bracket + 1};
    }
    // The errors that are left are about what a string holds, not about where it ends.
    return BEYOND_THE_GRAMMAR;
  }

  private static boolean hasZeroThatLuacMisreads(byte[] source) {
    for (int i = 1; i < source.length; i++) {
      if (source[i] == 0 && "0123456789.eE".indexOf(source[i - 1]) >= 0) {
        return true;
      }
    }
    return false;
  }
}
