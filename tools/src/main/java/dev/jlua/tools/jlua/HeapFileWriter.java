package dev.jlua.tools.jlua;

import dev.jlua.Lua;
import dev.jlua.io.ByteStrings;
import dev.jlua.io.WholeFile;
import dev.jlua.tools.report.ReportWriter;
import dev.jlua.vm.tooling.CommandProcess;
import dev.jlua.vm.tooling.HeapProbe;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes the files of {@code --heap-snapshot} and {@code --heap-report} as the run ends. */
final class HeapFileWriter {
  /** A file by the name that the user gave, and by a path that outlasts a change of folder. */
  private record Output(String name, Path path, WholeFile.Content content) {}

  private final CommandProcess process;
  private final List<Output> outputs = new ArrayList<>();
  private boolean hasFailed;

  /** Refuses a file that cannot be written now, rather than after a long run. */
  HeapFileWriter(JluaOptions options, Lua lua, CommandProcess process) {
    this.process = process;
    HeapProbe heap = new HeapProbe(lua);
    // The report goes first, so that it does not record the collection for the snapshot.
    if (options.has("heap-report")) {
      String[] words = options.words;
      String title = options.script < words.length ? words[options.script] : Jlua.NAME;
      add(options.value("heap-report"), new ReportWriter(heap, ByteStrings.decode(title))::writeTo);
    }
    add(options.value("heap-snapshot"), heap::writeSnapshot);
    if (hasFailed) {
      throw process.exit(Jlua.FAILURE);
    }
  }

  private void add(@Nullable String name, WholeFile.Content content) {
    if (name == null) {
      return;
    }
    try {
      Path path = process.pathOf(name);
      WholeFile.checkWritable(path);
      outputs.add(new Output(name, path, content));
    } catch (IOException e) {
      fail(name, e);
    }
  }

  /** Writes the files, unless that has been done. */
  void write() {
    process.flush();
    for (Output output : outputs) {
      try {
        WholeFile.write(output.path(), output.content());
      } catch (IOException e) {
        fail(output.name(), e);
      }
    }
    outputs.clear();
  }

  /** Ends the run with a failure if a file could not be written. */
  void finish() {
    write();
    if (hasFailed) {
      throw process.exit(Jlua.FAILURE);
    }
  }

  private void fail(String name, IOException cause) {
    hasFailed = true;
    process.warn(
        Jlua.NAME + ": cannot write " + name + ": " + CommandProcess.reasonOf(cause) + "\n");
  }
}
