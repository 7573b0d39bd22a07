package dev.jlua.chunk.compare;

import java.io.File;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Runs another luac. It is started directly, so no shell ever reads a file's name. */
public final class ReferenceLuac {
  private static final int TIME_LIMIT_SECONDS = 120;

  /**
   * What the reference made of a file.
   *
   * @param chunk its chunk, or no bytes if it failed
   * @param error its message without the program's name, or "" if it did not fail
   */
  public record Result(byte[] chunk, String error) {
    public boolean failed() {
      return !error.isEmpty();
    }
  }

  private final List<String> command;

  /**
   * Takes a program, or a program and arguments that are separated by spaces. Single or double
   * quotes keep a word together.
   */
  public ReferenceLuac(String commandLine) throws IOException {
    command = new File(commandLine).isFile() ? List.of(commandLine) : words(commandLine);
  }

  private static List<String> words(String commandLine) throws IOException {
    List<String> words = new ArrayList<>();
    StringBuilder word = new StringBuilder();
    char quote = 0;
    for (int i = 0; i <= commandLine.length(); i++) {
      char next = i < commandLine.length() ? commandLine.charAt(i) : ' ';
      if (quote == 0 ? next == '"' || next == '\'' : next == quote) {
        quote = quote == 0 ? next : 0;
      } else if (quote != 0 || !Character.isWhitespace(next)) {
        word.append(next);
      } else if (!word.isEmpty()) {
        words.add(word.toString());
        word.setLength(0);
      }
    }
    if (quote != 0 || words.isEmpty()) {
      throw new IOException(quote == 0 ? "the command is empty" : "a quote is not closed");
    }
    return words;
  }

  /** Compiles an empty file, whose chunk shows the reference's format. */
  public Result compileNothing() throws IOException {
    Path empty = Files.createTempFile("jluac", ".lua");
    try {
      return compile(empty.toString(), false);
    } finally {
      Files.delete(empty);
    }
  }

  /** Compiles one file. Many threads may do so at once. */
  public Result compile(String file, boolean strip) throws IOException {
    Path chunk = Files.createTempFile("jluac", ".luac");
    Path messages = chunk.resolveSibling(chunk.getFileName() + ".txt");
    try {
      List<String> words = new ArrayList<>(command);
      words.addAll(strip ? List.of("-s") : List.of());
      words.addAll(List.of("-o", chunk.toString()));
      words.addAll(file.startsWith("-") ? List.of("--", file) : List.of(file));
      int status = run(words, Files.createFile(messages));
      if (status == 0) {
        return new Result(Files.readAllBytes(chunk), "");
      }
      String text = Files.readString(messages, StandardCharsets.ISO_8859_1);
      return new Result(new byte[0], text.isBlank() ? "exit status " + status : message(text));
    } finally {
      Files.deleteIfExists(chunk);
      Files.deleteIfExists(messages);
    }
  }

  private static String message(String output) {
    int afterName = output.indexOf(": ");
    String message = afterName < 0 ? output : output.substring(afterName + 2);
    return message.endsWith("\n") ? message.substring(0, message.length() - 1) : message;
  }

  private static int run(List<String> words, Path messages) throws IOException {
    Process process =
        new ProcessBuilder(words)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(messages.toFile())
            .start();
    try {
      process.getOutputStream().close();
      if (!process.waitFor(TIME_LIMIT_SECONDS, TimeUnit.SECONDS)) {
        throw new IOException("it did not finish in " + TIME_LIMIT_SECONDS + " seconds");
      }
      return process.exitValue();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted");
    } finally {
      process.destroyForcibly();
    }
  }
}
