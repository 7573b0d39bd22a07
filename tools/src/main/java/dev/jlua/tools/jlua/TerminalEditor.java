package dev.jlua.tools.jlua;

import dev.jlua.io.ByteStrings;
import java.io.IOError;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jline.reader.Candidate;
import org.jline.reader.CompletingParsedLine;
import org.jline.reader.EOFError;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.ParsedLine;
import org.jline.reader.Parser;
import org.jline.reader.UserInterruptException;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import org.jspecify.annotations.Nullable;

/** Line editing on a terminal, with history, entries of several lines, and completion. */
final class TerminalEditor implements LineSource {
  /** What the editor needs to know about Lua and the running state. */
  interface Language {
    /** Whether the text is the start of a statement or expression, but not yet a whole one. */
    boolean isIncomplete(String text);

    /** The ways to finish a name such as {@code string.fo}, each in full. */
    List<String> completions(String name);
  }

  /** JLine would log a history file that it cannot write, with a Java stack trace. */
  private final Logger log = Logger.getLogger("org.jline");

  private final Terminal terminal;
  private final LineReader reader;

  TerminalEditor(Language language, @Nullable String historyFile, InterruptHandler interrupts)
      throws IOException {
    log.setLevel(Level.OFF);
    terminal =
        TerminalBuilder.builder().system(true).dumb(true).encoding(StandardCharsets.UTF_8).build();
    terminal.handle(Terminal.Signal.INT, signal -> interrupts.deliver());
    reader =
        LineReaderBuilder.builder()
            .terminal(terminal)
            .appName("jlua")
            .parser((text, cursor, context) -> parse(language, text, cursor, context))
            .completer((unused, line, candidates) -> complete(language, line, candidates))
            .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
            .option(LineReader.Option.INSERT_TAB, true)
            .option(LineReader.Option.HISTORY_REDUCE_BLANKS, false)
            .option(LineReader.Option.COMPLETE_MATCHER_TYPO, false)
            .variable(LineReader.BLINK_MATCHING_PAREN, 0)
            .build();
    try {
      if (historyFile != null && !historyFile.isEmpty()) {
        reader.setVariable(LineReader.HISTORY_FILE, Path.of(ByteStrings.decode(historyFile)));
      }
    } catch (InvalidPathException e) {
      // The history then lasts for this run only.
    }
  }

  @Override
  public @Nullable String read(String prompt, String continuation) {
    reader.setVariable(LineReader.SECONDARY_PROMPT_PATTERN, literal(continuation));
    while (true) {
      try {
        return ByteStrings.encode(reader.readLine(literal(prompt)));
      } catch (UserInterruptException e) {
        // Ctrl-C drops the entry and starts a new one.
      } catch (EndOfFileException | IOError e) {
        return null;
      }
    }
  }

  @Override
  public void close() {
    try {
      terminal.close();
    } catch (IOException e) {
      // The terminal is gone, so it needs no restoring.
    }
  }

  /** Keeps JLine from reading a percent sign in a prompt as one of its own codes. */
  private static String literal(String prompt) {
    return ByteStrings.decode(prompt).replace("%", "%%");
  }

  private static ParsedLine parse(
      Language language, String text, int cursor, Parser.ParseContext context) {
    if (context == Parser.ParseContext.ACCEPT_LINE
        && language.isIncomplete(ByteStrings.encode(text))) {
      throw new EOFError(-1, -1, "incomplete");
    }
    int start = cursor;
    while (start > 0 && isPartOfName(text.charAt(start - 1)) && !text.startsWith("..", start - 2)) {
      start--;
    }
    return new NameAtCursor(text, cursor, text.substring(start, cursor));
  }

  private static boolean isPartOfName(char c) {
    return Character.isLetterOrDigit(c) || c == '_' || c == '.' || c == ':';
  }

  private static void complete(Language language, ParsedLine line, List<Candidate> candidates) {
    for (String name : language.completions(ByteStrings.encode(line.word()))) {
      String field = name.substring(Math.max(name.lastIndexOf('.'), name.lastIndexOf(':')) + 1);
      candidates.add(new Candidate(name, field, null, null, null, null, false));
    }
  }

  /** A line as JLine wants it, in which the only word is the dotted name before the cursor. */
  private record NameAtCursor(String line, int cursor, String word)
      implements CompletingParsedLine {
    @Override
    public int wordCursor() {
      return word.length();
    }

    @Override
    public int wordIndex() {
      return 0;
    }

    @Override
    public List<String> words() {
      return List.of(word);
    }

    @Override
    public CharSequence escape(CharSequence candidate, boolean complete) {
      return candidate;
    }

    @Override
    public int rawWordCursor() {
      return word.length();
    }

    @Override
    public int rawWordLength() {
      return word.length();
    }
  }
}
