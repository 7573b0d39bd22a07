package dev.jlua.vm.cli;

import dev.jlua.vm.inspect.Inspector;
import dev.jlua.vm.inspect.ScriptEnd;
import dev.jlua.vm.inspect.WholeFile;
import dev.jlua.vm.inspect.report.HeapReport;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.library.system.ByteStrings;
import dev.jlua.vm.library.system.Host;
import dev.jlua.vm.library.system.SystemException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes the files of {@code --heap-snapshot} and {@code --heap-report} as the run ends. */
final class Inspection {
  /** A file by the name that the user gave, and by a path that outlasts a change of folder. */
  private record Output(String name, Path path, WholeFile.Content content) {}

  final ScriptEnd scriptEnd;

  private final Host host;
  private final List<Output> outputs = new ArrayList<>();
  private boolean hasFailed;

  /** Refuses a file that cannot be written now, rather than after a long run. */
  Inspection(Options options, Vm vm, Host host) {
    this.host = host;
    this.scriptEnd = new ScriptEnd(vm, this::write);
    Inspector inspector = Inspector.of(vm);
    // The report goes first, so that it does not record the collection for the snapshot.
    if (options.has("heap-report")) {
      String[] words = options.words;
      String title = options.script < words.length ? words[options.script] : Jlua.NAME;
      add(options.value("heap-report"), new HeapReport(vm, ByteStrings.decode(title))::writeTo);
    }
    add(options.value("heap-snapshot"), inspector::writeSnapshot);
    if (hasFailed) {
      throw host.exit(Jlua.FAILURE);
    }
  }

  private void add(@Nullable String name, WholeFile.Content content) {
    if (name == null) {
      return;
    }
    try {
      Path path = host.files().target(name);
      WholeFile.checkWritable(path);
      outputs.add(new Output(name, path, content));
    } catch (IOException e) {
      fail(name, SystemException.of(e));
    } catch (SystemException e) {
      fail(name, e);
    }
  }

  /** Writes the files, unless that has been done. */
  void write() {
    host.flush();
    for (Output output : outputs) {
      try {
        WholeFile.write(output.path(), output.content());
      } catch (IOException e) {
        fail(output.name(), SystemException.of(e));
      }
    }
    outputs.clear();
  }

  /** Ends the run with a failure if a file could not be written. */
  void finish() {
    write();
    if (hasFailed) {
      throw host.exit(Jlua.FAILURE);
    }
  }

  private void fail(String name, SystemException cause) {
    hasFailed = true;
    Jlua.write(host.error(), Jlua.NAME + ": cannot write " + name + ": " + cause.reason() + "\n");
  }
}
