package dev.jlua.suite.heap;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jlua.suite.fixture.Command;
import dev.jlua.suite.fixture.Project;
import dev.jlua.suite.heap.Workbench.Json;
import dev.jlua.tools.heap.JluaHeap;
import dev.jlua.tools.jlua.Jlua;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Five million objects in 2 GiB with -Djlua.exhaustive=true, and otherwise a sixteenth of each. */
class LargeHeapTest {
  private static final int FRACTION = Boolean.getBoolean("jlua.exhaustive") ? 1 : 16;
  private static final int OBJECTS = 5_000_000 / FRACTION;

  @TempDir Path folder;

  @Test
  void aLargeHeapIsWrittenAndAnalysedInBoundedMemory() {
    Path script = Project.path("test-suite/bench/heap.lua");
    java(Jlua.class, "--heap-snapshot=after", "--heap-report=page.html", script, OBJECTS, "before");
    Json top = Json.parse(java(JluaHeap.class, "top", "--json", "after"));
    assertThat(top.number("objects")).isGreaterThanOrEqualTo(OBJECTS);
    assertThat(top.column("holders", "path")).contains("_G.list", "_G.graph", "_G.records");
    Json diff = Json.parse(java(JluaHeap.class, "diff", "--json", "before", "after"));
    assertThat(diff.column("holders", "path")).startsWith("_G.late");
    assertThat(folder.resolve("page.html")).content().contains("_G.records");
  }

  private String java(Class<?> main, Object... words) {
    String limit = "-Xmx" + 2048 / FRACTION + "m";

    return Command.of(Project.jvm(main, limit), List.of(words)).in(folder).run().orFail().out();
  }
}
