package dev.jlua.suite.heap;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jlua.suite.fixture.InProcess;
import dev.jlua.suite.fixture.Outcome;
import dev.jlua.suite.fixture.Project;
import dev.jlua.tools.analysis.ShortestPaths;
import dev.jlua.tools.reader.AllocationLine;
import dev.jlua.tools.reader.Snapshot;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Watches the language scripts: one in eight, or all with -Djlua.exhaustive=true. */
class WatchedScriptsTest {
  @TempDir Path folder;

  static List<Path> scripts() {
    List<Path> all = Project.luaFiles(Project.path("test-suite/src/test/lua"));
    return all.stream()
        // How deep these get depends on the size of Java's frames at that moment.
        .filter(file -> !file.getFileName().toString().matches("(runaway-native|nest-a-).*"))
        .filter(file -> Boolean.getBoolean("jlua.exhaustive") || nameHash(file) % 8 == 0)
        .toList();
  }

  private static int nameHash(Path file) {
    return file.getFileName().toString().hashCode();
  }

  @ParameterizedTest
  @MethodSource("scripts")
  void outputStaysAndTheTiersBlameTheSameLines(Path script) throws IOException {
    assertThat(linesOf(script, "compiled"))
        .as("%s", script)
        .isEqualTo(linesOf(script, "interpreter"));
  }

  private List<String> linesOf(Path script, String tier) throws IOException {
    List<Object> words = List.of("--tier", tier, script.getFileName());
    List<Object> watching =
        List.of("--track-allocations", "--heap-snapshot", folder.resolve("end"));
    Outcome watched = InProcess.jlua(script.getParent(), watching, words);
    assertThat(watched).as("%s", script).isEqualTo(InProcess.jlua(script.getParent(), words));
    Snapshot snapshot = new Workbench(folder).read("end");
    ShortestPaths paths = new ShortestPaths(snapshot);
    assertThat(
            IntStream.range(0, snapshot.nodeCount())
                .filter(node -> !paths.isReached(node))
                .mapToObj(snapshot::name))
        .as("unreachable after %s", script)
        .isEmpty();
    return snapshot.lines().stream()
        .filter(line -> line.objects() > 0)
        .map(WatchedScriptsTest::count)
        .sorted()
        .toList();
  }

  private static String count(AllocationLine line) {
    return line.place() + " " + line.objects();
  }
}
