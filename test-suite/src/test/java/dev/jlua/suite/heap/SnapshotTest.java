package dev.jlua.suite.heap;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jlua.Lua;
import dev.jlua.LuaTable;
import dev.jlua.snapshot.NodeKind;
import dev.jlua.suite.fixture.InProcess;
import dev.jlua.suite.fixture.Outcome;
import dev.jlua.suite.heap.Workbench.Json;
import dev.jlua.tools.analysis.PathText;
import dev.jlua.tools.analysis.ShortestPaths;
import dev.jlua.tools.reader.Snapshot;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a snapshot holds, and when it is taken. */
class SnapshotTest {
  /** Each way to refer to an object, leading to a string that is made at run time. */
  static final String EVERY_EDGE =
      """
      local function mark(name) return "mark " .. name end
      held = { mark "index", field = mark "field", ["end"] = mark "keyword", [1.5] = mark "number",
        [true] = mark "boolean", [{ mark "key" }] = 1, ["caf\\195\\169\\255\\27"] = mark "bytes" }
      setmetatable(held, { mark "metatable" })
      do
        local seen = mark "upvalue"
        held.listen = function() return seen end
      end
      held.sealed = setfenv(function() end, { mark "environment" })
      held.loaded = loadstring("return 'mark " .. "constant'")
      held.proxy = newproxy(true)
      getmetatable(held.proxy)[1] = mark "userdata"
      held.job = coroutine.create(function() local rows = mark "local"; coroutine.yield() end)
      coroutine.resume(held.job)
      held.iterator = (mark "native"):gmatch(".")
      """;

  private static final String FILL = "local rows = {} for i = 1, 3000 do rows[i] = {} end\n";
  private static final String ROWS = "main thread -> local rows";

  private Workbench bench;

  @BeforeEach
  void useFolder(@TempDir Path folder) {
    bench = new Workbench(folder);
  }

  @ParameterizedTest
  @MethodSource("dev.jlua.suite.fixture.Modes#all")
  void allEightKindsAddUpToTheCountAndAreReachable(List<String> mode) throws IOException {
    String source =
        EVERY_EDGE
            + "local bytes = require('jlua.gc').snapshot('now')\n"
            + "local count = collectgarbage('count') * 1024 io.write(bytes, ' ', count)";
    String printed = bench.run(source, mode).orFail().out();
    Json summary = bench.ask("summary", "now");
    assertThat(printed).isEqualTo(summary.text("bytes") + " " + summary.text("bytes"));
    assertThat(summary.list("kinds").stream().filter(kind -> kind.number("objects") > 0))
        .hasSize(8);
    Snapshot snapshot = bench.read("now");
    Map<String, Integer> nodes = byPath(snapshot);
    assertThat(nodes.keySet()).noneMatch(path -> path.startsWith("(unreachable)"));
    // This node takes whatever the sizes of the others leave over.
    assertThat(snapshot.size(nodes.get("(work in progress)"))).isZero();
  }

  @Test
  void anObjectsSizeIsWhatFreeingItGivesBack() throws IOException {
    String source =
        """
        local gc = require "jlua.gc"
        for _, make in ipairs {
          function() return { 1, 2, 3, [1.5] = 4 } end,
          function() return ("x"):rep(5000) end,
          function() return coroutine.create(setfenv(function() end, _G)) end,
          newproxy,
        } do
          doomed = make()
          local name = "with" .. _
          local before = gc.snapshot(name)
          doomed = false
          io.write(before - gc.snapshot("without"), " ")
        end
        """;
    String[] freed = bench.run(source).orFail().out().split(" ");
    for (int index = 0; index < 4; index++) {
      String file = "with" + (index + 1);
      Snapshot snapshot = bench.read(file);
      Json doomed = bench.ask("why", snapshot.id(byPath(snapshot).get("_G.doomed")), file);
      assertThat(doomed.text("retainedBytes")).isEqualTo(freed[index]);
    }
  }

  @Test
  void edgesAreNamedAsAProgrammerWould() throws IOException {
    Snapshot snapshot = bench.snapshotAfter(EVERY_EDGE);
    Map<String, String> found = new HashMap<>();
    byPath(snapshot).forEach((path, node) -> found.put(snapshot.name(node), path));
    assertThat(found)
        .containsEntry("mark index", "_G.held[1]")
        .containsEntry("mark field", "_G.held.field")
        .containsEntry("mark keyword", "_G.held[\"end\"]")
        .containsEntry("mark number", "_G.held[1.5]")
        .containsEntry("mark boolean", "_G.held[true]")
        .containsEntry("mark key", "_G.held -> key[1]")
        .containsEntry("mark bytes", "_G.held[\"caf\u00e9\\255\\027\"]")
        .containsEntry("mark metatable", "_G.held -> metatable[1]")
        .containsEntry("mark upvalue", "_G.held.listen -> upvalue seen")
        .containsEntry("mark environment", "_G.held.sealed -> environment[1]")
        .containsEntry("mark constant", "_G.held.loaded -> code -> constant")
        .containsEntry("mark userdata", "_G.held.proxy -> metatable[1]")
        .containsEntry("mark local", "_G.held.job -> local rows")
        .containsEntry("mark native", "_G.held.iterator -> upvalue 1")
        .containsEntry("function <script.lua:7>", "_G.held.listen");
  }

  @Test
  void weakEdgesAreMarkedAndRetainNothing() throws IOException {
    Snapshot snapshot =
        bench.snapshotAfter(
            """
            deep = { down = { here = {} } }
            values = setmetatable({ deep.down.here }, { __mode = "v" })
            keys = setmetatable({ [deep.down.here] = true }, { __mode = "k" })
            """);
    Json why = bench.ask("why", snapshot.id(byPath(snapshot).get("_G.deep.down.here")), "end");
    assertThat(why.texts("paths")).containsExactly("_G.deep.down.here");
    assertThat(why.texts("weakPaths"))
        .containsExactlyInAnyOrder("_G.values -> weak [1]", "_G.keys -> weak key");
  }

  @Test
  void anEphemeronsValueIsHeldByItsKey() throws IOException {
    String source =
        "owner = {} notes = setmetatable({ [owner] = { ('x'):rep(99999) } }, { __mode = 'k' })";
    bench.snapshotAfter(source, "--with", "ephemerons");
    assertThat(bench.topPath("end")).isEqualTo("_G.owner -> value in a weak-keyed table[1]");
    bench.snapshotAfter(source);
    assertThat(bench.topPath("end")).matches("_G.notes\\[table @\\d+]\\[1]");
  }

  @ParameterizedTest
  @MethodSource("dev.jlua.suite.fixture.Modes#collectors")
  void anIdLastsForLifeAndIsNeverUsedAgain(List<String> mode) throws IOException {
    String source =
        """
        local gc = require "jlua.gc"
        kept, replaced = {}, {}
        for i = 1, 50 do replaced[i] = {} end
        gc.snapshot("first")
        for i = 1, 50 do replaced[i] = false end
        collectgarbage()
        for i = 1, 50 do replaced[i] = {}; kept[i] = i; kept["k" .. i] = i end
        setmetatable(kept, {})
        """;
    Snapshot second = bench.snapshotAfter(source, mode);
    Snapshot first = bench.read("first");
    assertThat(second.id(byPath(second).get("_G.kept")))
        .isEqualTo(first.id(byPath(first).get("_G.kept")));
    Map<String, Integer> nodes = byPath(second);
    for (int index = 1; index <= 50; index++) {
      int id = second.id(nodes.get("_G.replaced[" + index + "]"));
      assertThat(first.find(id)).isEqualTo(Snapshot.NONE);
    }
  }

  @ParameterizedTest
  @MethodSource("dev.jlua.suite.fixture.Modes#tiers")
  void eachObjectKnowsTheLineThatMadeIt(List<String> tier) throws IOException {
    String source =
        """
        made = {}
        local function make(i)
          made.table = {}
          made.record = { x = i }
          made.joined = "n" .. i
          made.closure = function() return i end
          made.native = ("x"):rep(50)
          made.thread = coroutine.create(made.closure)
          made.varargs = (function(...)
            return { ... } end)(i)
          made.number = tostring(i + 0.5)
          made.piece = made.joined:sub(2)
        end
        for i = 1, 30000 do
          make(i)
          made.loop = { i }
        end
        """;
    Snapshot snapshot = bench.snapshotAfter(source, tier, "--track-allocations");
    Map<String, Integer> nodes = byPath(snapshot);
    Stream<String> fields =
        Stream.of("table record joined closure native thread varargs number piece loop".split(" "));
    assertThat(
            fields.map(
                name -> PathText.place(snapshot, snapshot.line(nodes.get("_G.made." + name)))))
        .containsExactlyElementsOf(
            Stream.of(3, 4, 5, 6, 7, 8, 10, 11, 12, 16).map(line -> "script.lua:" + line).toList());
    assertThat(snapshot.lines())
        .filteredOn(line -> line.place().matches("script.lua:(3|4|16)"))
        .hasSize(3)
        .allMatch(line -> line.objects() == 30000);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "return",
        "if rows then return 1, 2 end print 'not here'",
        "return 1, select(1, 2, 3)",
        "return ...",
        "return type(1)",
        "local function main() end return main()",
        "error 'failed'",
        "error(setmetatable({}, {}))",
        "os.exit(3)",
        "coroutine.wrap(function() pcall(os.exit, 3) end)()",
        "pcall(error) load(error) rows[1][1] = pcall(require, 'absent')"
      })
  void theScriptsLocalsAreThereHoweverItEnds(String ending) throws IOException {
    Outcome plain = bench.run(FILL + ending);
    assertThat(bench.run(FILL + ending, "--heap-snapshot", "end")).isEqualTo(plain);
    assertThat(bench.topPath("end")).isEqualTo(ROWS);
  }

  @Test
  void theLastStatementOptionIsTheScriptIfThereIsNoOther() {
    InProcess.jlua(bench.folder(), "--heap-snapshot", "end", "-e", "x = 1", "-e", FILL).orFail();
    assertThat(bench.topPath("end")).isEqualTo(ROWS);
  }

  @ParameterizedTest
  @MethodSource("dev.jlua.suite.fixture.Modes#tiers")
  void deathAtTheMemoryLimitShowsWhatFilledIt(List<String> tier) throws IOException {
    String source =
        "local function f() local rows = {} while true do rows[#rows + 1] = {} end end f()";
    Outcome outcome = bench.run(source, tier, "--max-memory", "1m", "--heap-snapshot", "end");
    assertThat(outcome).isEqualTo(new Outcome(1, "", "jlua: not enough memory\n"));
    assertThat(bench.topPath("end")).isEqualTo(ROWS);
    assertThat(bench.ask("summary", "end").number("bytes")).isBetween(600_000L, 1L << 20);
  }

  @Test
  void aSnapshotLeavesAStoppedCollectorStopped() throws IOException {
    String source =
        """
        local gc = require "jlua.gc"
        collectgarbage "stop"
        gc.snapshot "now"
        local cycles = gc.stats().cycles
        for i = 1, 100000 do sink = {} end
        assert(gc.stats().cycles == cycles)
        """;
    assertThat(bench.run(source).err()).isEmpty();
  }

  @Test
  void garbageWithAFinalizerIsNoLeak() throws IOException {
    String source =
        """
        local gc = require "jlua.gc"
        collectgarbage "stop"
        newproxy(true)
        local before = gc.snapshot "before"
        for i = 1, 100 do getmetatable(newproxy(true)).__gc = type end
        gc.snapshot "after"
        """;
    bench.run(source).orFail();
    assertThat(bench.ask("diff", "before", "after").number("objects")).isZero();
  }

  @Test
  void aFileThatCannotBeWrittenIsRefusedBeforeTheRun() throws IOException {
    for (String option : List.of("--heap-snapshot", "--heap-report")) {
      assertThat(bench.run("print 'ran'", option, "absent/file"))
          .isEqualTo(
              new Outcome(1, "", "jlua: cannot write absent/file: No such file or directory\n"));
    }
    assertThat(bench.run("require('jlua.gc').snapshot('.')").err())
        .startsWith("jlua: script.lua:1: cannot write .: Is a directory\n");
  }

  @Test
  void aWriteThatFailsAtTheEndFailsTheRun() throws IOException {
    Files.createDirectory(bench.folder().resolve("gone"));
    assertThat(bench.run("os.remove 'gone' os.exit(0)", "--heap-snapshot", "gone/file"))
        .isEqualTo(new Outcome(1, "", "jlua: cannot write gone/file: No such file or directory\n"));
  }

  @Test
  void aHostTakesSnapshotsAtAnyTimeAndSeesItsOwnHandles() throws IOException {
    try (Lua lua = Lua.builder().trackAllocations().build();
        LuaTable rows = lua.run(FILL + "return rows").table(1)) {
      lua.writeHeapSnapshot(bench.folder().resolve("host"));
      assertThat(rows.length()).isEqualTo(3000);
    }
    Json holder = bench.ask("top", "host").list("holders").get(0);
    assertThat(holder.text("path")).startsWith("Java handles[");
    assertThat(holder.number("retainedObjects")).isEqualTo(3001);
    assertThat(holder.text("madeAt")).endsWith(":1");
  }

  private static Map<String, Integer> byPath(Snapshot snapshot) {
    ShortestPaths paths = new ShortestPaths(snapshot);
    Map<String, Integer> nodes = new HashMap<>();
    for (int node = 0; node < snapshot.nodeCount(); node++) {
      // An upvalue has the same path as its value.
      String suffix = snapshot.kind(node) == NodeKind.UPVALUE ? " (upvalue)" : "";
      nodes.put(paths.describe(node) + suffix, node);
    }
    return nodes;
  }
}
