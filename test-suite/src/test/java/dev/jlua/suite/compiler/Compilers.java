package dev.jlua.suite.compiler;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jlua.chunk.Prototype;
import dev.jlua.chunk.source.MemoryBudgetException;
import dev.jlua.chunk.source.SourceCompiler;
import dev.jlua.chunk.source.SourceFile;
import dev.jlua.chunk.source.SyntaxException;
import dev.jlua.compiler.LuaCompiler;
import dev.jlua.suite.fixture.Command;
import dev.jlua.suite.fixture.Fixtures;
import dev.jlua.suite.fixture.Outcome;
import dev.jlua.tools.jluac.Jluac;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Pattern;

/** Runs jluac inside the test's process, and the reference beside it. */
final class Compilers {
  /** With {@code -Djlua.exhaustive=true} the seeded tests run in full, not just a quick share. */
  static final boolean EXHAUSTIVE = Boolean.getBoolean("jlua.exhaustive");

  private static final Pattern ADDRESS = Pattern.compile("0x(?<=(?: at |for |\t; )0x)[0-9a-f]+");

  private Compilers() {}

  static Outcome jluac(Object... words) {
    return jluacReading("", words);
  }

  static Outcome jluacReading(String input, Object... words) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int status =
        Jluac.run(
            Command.flatten(words).toArray(new String[0]),
            new ByteArrayInputStream(input.getBytes(ISO_8859_1)),
            out,
            err);
    return new Outcome(status, out.toString(ISO_8859_1), err.toString(ISO_8859_1));
  }

  /** Compiles a valid source file's text, one byte for each char. */
  static Prototype compile(String text) {
    byte[] source = SourceFile.decode(text.getBytes(ISO_8859_1));
    try {
      return new LuaCompiler()
          .compile(source, "=test".getBytes(ISO_8859_1), 1, SourceCompiler.UNLIMITED);
    } catch (SyntaxException | MemoryBudgetException e) {
      throw new AssertionError(e);
    }
  }

  static Outcome luac(Object... words) {
    return Command.of(Fixtures.luac(), Command.flatten(words)).run();
  }

  /**
   * Asserts the same status, chunk, listing and first line of error; returns whether it compiled.
   */
  static boolean assertSameAsLuac(Path file) {
    Outcome expected = luac("-o", "-", file);
    assertSame(jluac("-o", "-", file), expected, file);
    if (expected.status() == 0) {
      assertSame(jluac("-s", "-o", "-", file), luac("-s", "-o", "-", file), file);
      assertSame(jluac("-p", "-l", "-l", file), luac("-p", "-l", "-l", file), file);
      assertThat(jluac("--verify", file).out()).isEqualTo(file + ": ok\n");
    }
    return expected.status() == 0;
  }

  static void assertSame(Outcome ours, Outcome theirs, Object what) {
    assertThat(firstLine(ours.err())).as("error for %s", what).isEqualTo(firstLine(theirs.err()));
    assertThat(ours.status()).as("status for %s", what).isEqualTo(theirs.status());
    if (theirs.out().startsWith("\033")) {
      assertThat(ours.outBytes()).as("chunk of %s", what).isEqualTo(theirs.outBytes());
    } else {
      assertThat(numbered(ours.out())).as("listing of %s", what).isEqualTo(numbered(theirs.out()));
    }
  }

  /** Returns the first line of an error, after the program's name. */
  static String firstLine(String error) {
    return error.isEmpty() ? "" : error.substring(error.indexOf(": ") + 2, error.indexOf('\n'));
  }

  /** Numbers the addresses by first appearance, so that which are equal is still compared. */
  private static String numbered(String listing) {
    Map<String, Integer> numbers = new LinkedHashMap<>();
    return ADDRESS
        .matcher(listing)
        .replaceAll(match -> "#" + numbers.computeIfAbsent(match.group(), key -> numbers.size()));
  }

  /** Writes a file, one byte for each char, and returns it. */
  static Path write(Path file, String text) {
    try {
      Files.createDirectories(file.getParent());
      return Files.writeString(file, text, ISO_8859_1);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static String read(Path file) {
    try {
      return Files.readString(file, ISO_8859_1);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
