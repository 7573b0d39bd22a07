package dev.jlua.suite.heap;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jlua.suite.fixture.Command;
import dev.jlua.suite.heap.Workbench.Json;
import dev.jlua.tools.analysis.Retention;
import dev.jlua.tools.reader.Progress;
import dev.jlua.tools.reader.Snapshot;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Chrome DevTools' own parser is the judge of the format, and a second opinion on dominators. */
class DevToolsTest {
  /** Half of the tables hang from one parent, and the rest are tangled up, some of them weakly. */
  private static final String TANGLE =
      """
      require("jlua.gc").snapshot "before"
      local function build()
        math.randomseed(8)
        local all, weak = { {} }, { __mode = "v" }
        for i = 2, 3000 do
          all[i] = {}
          table.insert(all[math.random(math.max(1, i - 20), i - 1)], all[i])
        end
        for i = 1, 1500 do
          local from = math.random(3000)
          local to = all[math.min(3000, math.max(1, from + math.random(-40, 40)))]
          table.insert(all[from], i % 3 == 0 and setmetatable({ to }, weak) or to)
        end
        return all[1]
      end
      tangle = build()
      """;

  @TempDir Path folder;

  @Test
  void devToolsShowsWhatJluaHeapShows() throws IOException {
    Workbench bench = new Workbench(folder);
    Snapshot snapshot =
        bench.snapshotAfter(SnapshotTest.EVERY_EDGE + TANGLE, "--track-allocations");
    Json shown =
        Node.run(
            "devtools.mjs",
            "chrome-devtools-mcp",
            "1.11.0",
            folder.resolve("before"),
            folder.resolve("end"));

    assertThat(shown.list("problems")).isEmpty();
    Json summary = bench.ask("summary", "end");
    assertThat(shown.number("bytes")).isEqualTo(summary.number("bytes"));
    assertThat((long) shown.list("nodes").size()).isGreaterThanOrEqualTo(summary.number("objects"));
    Retention retention = new Retention(snapshot, Progress.NONE);
    for (Json shownNode : shown.list("nodes")) {
      int node = snapshot.find(shownNode.number("id"));
      assertThat(shownNode.number("selfSize")).isEqualTo(snapshot.size(node));
      assertThat(shownNode.number("retainedSize")).isEqualTo(retention.bytes(node));
      assertThat(shownNode.number("distance")).isPositive();
    }
    assertThat(shown.texts("edges")).containsExactlyInAnyOrder("code", "seen", "environment");
    assertThat(shown.number("definedAt")).isEqualTo(7);
    assertThat(shown.texts("madeAt")).startsWith("script.lua:7");
    assertThat(shown.texts("lines")).contains("script.lua:21");
    assertThat(shown.number("addedTables")).isEqualTo(3501);
  }

  @Test
  void aSnapshotOfJavaScriptIsCalledForeign() {
    Command.of(Node.require("node"), "-e", "v8.writeHeapSnapshot('v8')").in(folder).run().orFail();
    assertThat(new Workbench(folder).jluaHeap("top", "v8").err())
        .startsWith("jlua-heap: v8: not a jlua heap snapshot: another program wrote it");
  }
}
