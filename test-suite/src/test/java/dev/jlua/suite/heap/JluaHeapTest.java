package dev.jlua.suite.heap;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jlua.suite.fixture.InProcess;
import dev.jlua.suite.fixture.Outcome;
import dev.jlua.suite.fixture.Project;
import dev.jlua.suite.heap.Workbench.Json;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The four questions, and what the command says to bad input. */
class JluaHeapTest {
  private static final String SNAPSHOT = "local snapshot = require('jlua.gc').snapshot\n";

  private Workbench bench;

  @BeforeEach
  void useFolder(@TempDir Path folder) {
    bench = new Workbench(folder);
  }

  @ParameterizedTest
  @CsvSource({
    "listener.lua, _G.app.bus.listeners[1] -> upvalue seen, 24",
    "cache.lua, main thread -> local layout.width -> upvalue widths, 20",
    "coroutine.lua, _G.scheduler.jobs.export.thread -> local rows, 17"
  })
  void eachPlantedLeakIsTheFirstRow(String example, String path, int line) throws IOException {
    Files.copy(Project.path("examples/leaks/" + example), bench.folder().resolve(example));
    InProcess.jlua(
            bench.folder(), "--track-allocations", "--heap-snapshot=after", example, "before")
        .orFail();
    assertThat(bench.ask("top", "after").column("holders", "path")).containsExactly(path);
    Json grown = bench.ask("diff", "before", "after").list("holders").get(0);
    assertThat(grown.text("path")).isEqualTo(path);
    assertThat(grown.text("madeAt")).isEqualTo(example + ":" + line);
    assertThat(bench.jluaHeap("why", "@" + grown.text("id"), "after").out())
        .contains("Kept alive by:\n  " + path + "\n");
    assertThat(bench.ask("summary", "after").column("lines", "line"))
        .startsWith(example + ":" + line);
  }

  @Test
  void topShowsALongListOnceUnlessAskedForAll() throws IOException {
    bench.snapshotAfter("for i = 1, 50000 do list = { next = list } end other = ('x'):rep(99999)");
    assertThat(bench.ask("top", "end").column("holders", "path"))
        .containsSubsequence("_G.list", "_G.other")
        .noneMatch(path -> path.contains("next"));
    assertThat(bench.ask("top", "--all", "--limit", 7, "end").column("holders", "path"))
        .hasSize(7)
        .startsWith("_G", "_G.list", "_G.list.next")
        .endsWith("_G.list.next (5 times)");
  }

  @Test
  void topLeavesOutLibrariesAndCodeEvenInASmallHeap() throws IOException {
    bench.snapshotAfter("function greet() return 'hello' end few = { 1, 2, 3, 4, 5, 6, 7, 8 }");
    assertThat(bench.ask("top", "end").column("holders", "path")).containsExactly("_G.few");
    assertThat(bench.jluaHeap("top", "end").out()).endsWith("--all shows them.\n");
    assertThat(bench.ask("top", "--all", "end").column("holders", "path"))
        .contains("_G.math", "_G.greet -> code");
  }

  @ParameterizedTest
  @CsvSource({
    "math, _G.math",
    "_G, _G",
    "package.loaded, package.loaded",
    "debug.getregistry(), registry"
  })
  void topShowsABuiltInTableThatTheProgramFilled(String table, String path) throws IOException {
    bench.snapshotAfter("for i = 1, 5000 do " + table + "[i] = {} end");
    assertThat(bench.topPath("end")).isEqualTo(path);
  }

  @Test
  void topShowsACollectionWithoutItsEntries() throws IOException {
    bench.snapshotAfter("pages = {} for i = 1, 50 do pages[i] = { ('x'):rep(9999) .. i } end");
    assertThat(bench.ask("top", "end").column("holders", "path")).containsExactly("_G.pages");
  }

  @Test
  void topShowsAModuleWithoutItsCode() throws IOException {
    bench.snapshotAfter(
        "local body = ('x = x + 1 '):rep(2000) module = { loadstring(body), loadstring(body) }");
    assertThat(bench.ask("top", "end").column("holders", "path"))
        .contains("_G.module")
        .noneMatch(path -> path.contains("code"));
  }

  @Test
  void tablesShortenLongFileNamesButJsonDoesNot() throws IOException {
    String file = "/opt/service/share/lua/5.1/shop/cart.lua";
    bench.snapshotAfter(
        "loadstring('local a, b = {}, {} for i = 1, 999 do a[i], b[i] = i, i end"
            + (" function f() return a, b end', '@" + file + "')()")
            + (" text = ('" + file + "'):rep(999)"),
        "--track-allocations");
    assertThat(bench.jluaHeap("top", "end").out())
        .containsPattern("function <\\.{3}/shop/cart.lua:1> +\\.{3}/shop/cart.lua:1 +_G.f\n")
        .contains("string \"" + file);
    assertThat(bench.ask("top", "end").column("holders", "madeAt")).contains(file + ":1");
  }

  @Test
  void whyListsEachWayShortestFirst() throws IOException {
    bench.snapshotAfter(
        "a = { b = { c = { ('x'):rep(99999) } } } z = { a.b.c } y = { y = { a.b } }");
    String id = bench.ask("top", "end").column("holders", "id").get(0);
    assertThat(bench.ask("why", "end", id).texts("paths"))
        .containsExactly("_G.z[1][1]", "_G.a.b.c[1]");
  }

  @Test
  void diffNamesALeakThatTwoTablesShare() throws IOException {
    bench.snapshotAfter(
        SNAPSHOT
            + "byId, order = {}, { list = {} } steady = ('x'):rep(999999) snapshot 'before'\n"
            + "for i = 1, 2000 do byId[i] = { i }; order.list[i] = byId[i] end");
    Json diff = bench.ask("diff", "before", "end");
    assertThat(diff.column("holders", "path")).startsWith("_G.byId", "_G.order.list");
    assertThat(diff.list("holders").get(0).number("objects")).isEqualTo(2000);
  }

  @Test
  void diffGroupsManyHoldersThatEachGrewALittle() throws IOException {
    bench.snapshotAfter(
        SNAPSHOT
            + "users = {} for i = 1, 500 do users[i] = { log = {} } end snapshot 'before'\n"
            + "for _, user in ipairs(users) do user.log[1] = {} end");
    assertThat(bench.jluaHeap("diff", "before", "end").out())
        .containsPattern("\\+500 .* _G.users\\[\\d+].log \\(and 499 like it\\)");
  }

  @Test
  void diffMatchesSeparateRunsByPath() throws IOException {
    String source =
        "same, more = {}, {} for i = 1, 900 do same[i] = {} end for i = 1, N do more[i] = {} end";
    bench.run(source, "-e", "N = 100", "--heap-snapshot", "small").orFail();
    bench.run(source, "-e", "N = 600", "--heap-snapshot", "large").orFail();
    Json diff = bench.ask("diff", "small", "large");
    assertThat(diff.text("sameState")).isEqualTo("false");
    assertThat(diff.column("holders", "path")).containsExactly("_G.more");
    assertThat(diff.column("holders", "objects")).containsExactly("500");
  }

  @Test
  void failOverIsExactToTheByte() throws IOException {
    bench.snapshotAfter(SNAPSHOT + "snapshot 'before' leak = ('x'):rep(100000)");
    long growth = bench.ask("diff", "before", "end").number("bytes");
    assertThat(bench.jluaHeap("diff", "before", "end", "--fail-over", growth).status()).isZero();
    assertThat(bench.jluaHeap("diff", "before", "end", "--fail-over=0.5M").status()).isZero();
    assertThat(bench.jluaHeap("diff", "end", "before", "--fail-over", 0).status()).isZero();
    assertThat(bench.jluaHeap("diff", "before", "end", "--fail-over", "64k").status()).isOne();
    Outcome over = bench.jluaHeap("diff", "before", "end", "--fail-over", growth - 1);
    assertThat(over.status()).isOne();
    assertThat(over.out()).contains("_G.leak");
    assertThat(over.err()).startsWith("jlua-heap: the heap grew by ");
  }

  @Test
  void keysCannotSteerTheTerminal() throws IOException {
    bench.snapshotAfter("_G['\\27[2J\\r\\n\\226\\128\\174'] = ('\\27'):rep(99999)");
    assertThat(bench.jluaHeap("top", "end").out())
        .contains("_G[\"\\027[2J\\013\\n\\u{202e}\"]")
        .matches("[ -~\n]*");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "--json | no command: use summary, top, why or diff",
        "tops end | unknown command 'tops': use summary, top, why or diff",
        "diff end | diff takes BEFORE AFTER",
        "top end --jso | unknown option '--jso'",
        "top end --limit | '--limit' needs a value",
        "top end --limit 0 | '--limit 0': give a whole number from 1 to 999999999",
        "top end --fail-over 1 | '--fail-over' goes with diff",
        "diff end end --fail-over 1x | '--fail-over 1x': give a size such as 0, 64k or 1.5m",
        "why end end | 'end' is no id: give a number from top or diff",
        "why 99999999999 end | end: no object has the id 99999999999",
        "top absent | cannot read absent: No such file or directory",
        "top . | cannot read .: Is a directory",
        "top script.lua | script.lua: not a jlua heap snapshot: it is not JSON",
        "top empty | empty: not a jlua heap snapshot: it is empty",
        "top later | later: the snapshot is of format 2, which needs a later release of jlua"
      })
  void mistakesAreNamed(String words, String message) throws IOException {
    bench.snapshotAfter("local x");
    Files.writeString(bench.folder().resolve("empty"), "");
    String whole = Files.readString(bench.folder().resolve("end"));
    Files.writeString(bench.folder().resolve("later"), whole.replace("format\":1", "format\":2"));
    Outcome outcome = bench.jluaHeap(List.of(words.split(" ")));
    assertThat(outcome.status()).isEqualTo(2);
    assertThat(outcome.out()).isEmpty();
    assertThat(outcome.err()).startsWith("jlua-heap: " + message + "\n");
  }

  @Test
  void aFileCutAnywhereIsCalledCut() throws IOException {
    bench.snapshotAfter(SnapshotTest.EVERY_EDGE, "--track-allocations");
    byte[] whole = Files.readAllBytes(bench.folder().resolve("end"));
    for (int length = whole.length - 2;
        length > "{\"snapshot\":".length();
        length -= length < 99 ? 1 : 97) {
      Files.write(bench.folder().resolve("cut"), Arrays.copyOf(whole, length));
      assertThat(bench.jluaHeap("summary", "cut"))
          .as("the first %d bytes", length)
          .isEqualTo(new Outcome(2, "", "jlua-heap: cut: the snapshot is cut short\n"));
    }
  }

  @Test
  void aDamagedFileIsAnsweredOrRefusedButNeverCrashes() throws IOException {
    bench.snapshotAfter(SnapshotTest.EVERY_EDGE, "--track-allocations");
    byte[] whole = Files.readAllBytes(bench.folder().resolve("end"));
    Random random = new Random(8);
    int refused = 0;
    for (int round = 0; round < 300; round++) {
      byte[] damaged = whole.clone();
      damaged[random.nextInt(whole.length)] =
          (byte) "01234567890123456,[]\"-".charAt(random.nextInt(22));
      Files.write(bench.folder().resolve("bad"), damaged);
      String words =
          List.of("top bad", "why 300 bad", "diff end bad", "diff bad end").get(round % 4);
      Outcome outcome = bench.jluaHeap(List.of(words.split(" ")));
      assertThat(outcome.err()).matches(outcome.status() == 0 ? "" : "jlua-heap: bad: .+\n");
      refused += outcome.status() == 0 ? 0 : 1;
    }
    assertThat(refused).isBetween(50, 290);
  }

  /** The stored file is of examples/leaks/coroutine.lua with 200 rows. It must never be remade. */
  @Test
  void aSnapshotOfFormatOneStillOpens() throws IOException {
    try (InputStream in =
        new GZIPInputStream(getClass().getResourceAsStream("format-1.heapsnapshot.gz"))) {
      Files.copy(in, bench.folder().resolve("stored"));
    }
    Json holder = bench.ask("top", "stored").list("holders").get(0);
    assertThat(holder.text("path")).isEqualTo("_G.scheduler.jobs.export.thread -> local rows");
    assertThat(holder.text("madeAt")).isEqualTo("coroutine.lua:15");
    assertThat(holder.number("retainedObjects")).isEqualTo(401);
  }
}
