package dev.jlua.tools.jluac;

import dev.jlua.chunk.Prototype;
import dev.jlua.chunk.format.ChunkFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** {@code --out-dir}: compiles each file to its own chunk, and goes on past bad ones. */
final class TreeCompiler {
  /** One file, and the first file that goes to the same output, which is mostly itself. */
  private record Job(String input, String output, String owner) {}

  private final Target target;
  private final boolean parseOnly;
  private final Set<Path> madeFolders = ConcurrentHashMap.newKeySet();
  private int failures;

  private TreeCompiler(Target target, boolean parseOnly) {
    this.target = target;
    this.parseOnly = parseOnly;
  }

  /** Returns whether every file was compiled. */
  static boolean run(JluacOptions arguments, Target target, JluacConsole terminal)
      throws JluacException, IOException {
    Path folder = FileNameCodec.path(arguments.value(Flag.OUT_DIR, ""));
    List<Job> jobs = jobs(InputReader.expand(arguments.files()), folder);
    TreeCompiler compiler = new TreeCompiler(target, arguments.has(Flag.PARSE_ONLY));
    if (!compiler.parseOnly) {
      compiler.makeFolder(folder);
    }
    WorkerPool.run(
        jobs,
        compiler::attempt,
        failure -> {
          if (failure.isPresent()) {
            terminal.report(failure.get());
            compiler.failures++;
          }
        });
    if (compiler.failures > 0 && jobs.size() > 1) {
      terminal.report(
          new JluacException(compiler.failures + " of " + jobs.size() + " files failed"));
    }
    return compiler.failures == 0;
  }

  private static List<Job> jobs(List<InputReader.Found> files, Path folder) {
    Map<String, String> owners = new HashMap<>();
    List<Job> jobs = new ArrayList<>();
    for (InputReader.Found file : files) {
      String relative = file.relative();
      String suffix = relative.endsWith(".lua") ? "c" : relative.endsWith(".luac") ? "" : ".luac";
      String output = folder + "/" + relative + suffix;
      String earlier = owners.putIfAbsent(output, file.name());
      if (!file.name().equals(earlier)) {
        jobs.add(new Job(file.name(), output, earlier == null ? file.name() : earlier));
      }
    }
    return jobs;
  }

  private Optional<JluacException> attempt(Job job) {
    try {
      compile(job);
      return Optional.empty();
    } catch (JluacException failure) {
      // luac's messages for a full table name no file.
      String message = failure.message();
      return Optional.of(
          message.contains(":")
              ? failure
              : new JluacException(FileNameCodec.printable(job.input) + ": " + message));
    } catch (OutOfMemoryError e) {
      return Optional.of(JluacException.outOfMemory(job.input));
    }
  }

  private void compile(Job job) throws JluacException {
    if (!parseOnly && !job.owner.equals(job.input)) {
      throw new JluacException(
          FileNameCodec.printable(
              job.input + ": not compiled, because " + job.owner + " also goes to " + job.output));
    }
    Input input = InputReader.read(job.input);
    ChunkFormat format = target.formatFor(input.format(target.readOpcodes()));
    Prototype main = input.load(format, target);
    if (!parseOnly) {
      makeFolder(FileNameCodec.path(job.output).resolveSibling(""));
      OutputFile.write(job.output, main, format, target);
    }
  }

  private void makeFolder(Path folder) throws JluacException {
    try {
      if (!madeFolders.contains(folder) && !Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      madeFolders.add(folder);
    } catch (IOException e) {
      throw FileNameCodec.cannot("create the folder", folder.toString(), e);
    }
  }
}
