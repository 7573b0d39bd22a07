package dev.jlua.suite.heap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jlua.Lua;
import dev.jlua.suite.fixture.InProcess;
import dev.jlua.suite.fixture.Project;
import dev.jlua.suite.heap.Workbench.Json;
import dev.jlua.tools.HeapReport;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The page of --heap-report. Screenshots are left in test-suite/target/heap-report. */
class ReportTest {
  private static final String KEY = "</script><!--<script><img src=x onerror=alert(1)>{{d3}}&amp;";
  private static final String FILE = "<b>busy.lua";
  private static final String BUSY =
      """
      local rows = { text = ("<iframe>"):rep(40000) }
      _G[ [[%s]] ] = rows
      for i = 1, 200000 do rows[i %% 20000 + 1] = { i } end
      rows = nil
      """
          .formatted(KEY);

  private static final String DEEP =
      """
      local node = {}
      application_registry = { first_subsystem = node }
      for level = 1, 30 do node["department_" .. level] = {}; node = node["department_" .. level] end
      node.hoard = {}
      for i = 1, 20000 do node.hoard[i] = { i } end
      node = nil
      """;

  @TempDir Path folder;

  @Test
  void thePageDrawsZoomsAndKeepsMarkupAsText() throws IOException {
    Files.writeString(folder.resolve(FILE), BUSY);
    InProcess.jlua(folder, "--heap-report", "busy.html", FILE).orFail();
    InProcess.jlua(folder, "--heap-report", "idle.html", "-e", "").orFail();
    Files.writeString(folder.resolve("deep.lua"), DEEP);
    InProcess.jlua(folder, "--heap-report", "deep.html", "deep.lua").orFail();
    Files.copy(Project.path("examples/leaks/listener.lua"), folder.resolve("listener.lua"));
    InProcess.jlua(folder, "--heap-report", "listener.html", "listener.lua").orFail();
    Json page =
        Node.run(
            "report.mjs",
            "playwright-core",
            "1.64.1",
            Node.require("chromium"),
            Files.createDirectories(Project.path("test-suite/target/heap-report")),
            folder.resolve("busy.html"),
            folder.resolve("idle.html"),
            folder.resolve("deep.html"),
            folder.resolve("listener.html"));

    assertThat(page.texts("problems")).isEmpty();
    assertThat(page.number("injected")).isZero();
    String path = "_G[\"" + KEY + "\"]";
    Json busy = page.get("busy");
    assertThat(busy.text("title")).isEqualTo(FILE + ": jlua heap report");
    assertThat(busy.texts("holders")).startsWith(path);
    assertThat(busy.texts("holderFigures")).contains("20,002");
    assertThat(busy.texts("lines")).startsWith(FILE + ":3");
    assertThat(busy.text("colorNote")).startsWith("Cycle ");
    assertThat(busy.number("bars")).isGreaterThan(1);
    for (Json report : List.of(busy, page.get("idle"))) {
      assertThat(report.number("phases")).isEqualTo(4);
      assertThat(report.number("colors")).isEqualTo(4);
      assertThat(report.texts("figures")).hasSize(8).allMatch(text -> text.matches("\\d.*"));
    }
    assertThat(page.text("tooltip")).startsWith(path + "@");
    assertThat(page.get("zoomedIn").texts("trail")).containsExactly("heap", path);
    assertThat(page.get("zoomedIn").texts("boxes")).anyMatch(label -> label.startsWith(".text"));
    assertThat(page.texts("zoomedOut")).containsExactly("heap");
    assertThat(page.get("dark").text("background"))
        .isNotEqualTo(page.get("light").text("background"));
    assertThat(page.get("narrow").number("overflow")).isZero();
    assertThat(page.get("idle").texts("biggest"))
        .containsExactly("No object of the program holds much memory");
    assertThat(page.get("idle").texts("boxes")).anyMatch(label -> label.startsWith("_G "));
    List<Json> leaks = page.list("leaks");
    assertThat(leaks).hasSize(4);
    leaks.subList(0, 2).forEach(deep -> assertShowsLeak(deep, "department_30.hoard", "deep.lua:5"));
    leaks.subList(2, 4).forEach(seen -> assertShowsLeak(seen, "upvalue seen", "listener.lua:24"));
  }

  private static void assertShowsLeak(Json report, String pathEnd, String line) {
    assertThat(report.texts("biggest").get(1)).endsWith(pathEnd);
    assertThat(report.texts("biggest").get(2)).endsWith("was made at " + line + ".");
    assertThat(report.texts("holders")).singleElement().asString().endsWith(pathEnd);
    assertThat(report.texts("boxes").get(0)).contains(pathEnd + "  ");
    assertThat(report.texts("boxes").get(1)).endsWith("mostly made at " + line);
    assertThat(report.texts("broken")).isEmpty();
  }

  @Test
  void aLongRunKeepsItsPeakInBoundedSpace() throws IOException {
    String source =
        """
        local spike = ("x"):rep(8e6) spike = nil collectgarbage()
        kept = {} for i = 1, 5000 do kept[i] = {} end
        for i = 1, 100000 do collectgarbage "step" end
        """;
    Json data = dataAfter(source);
    assertThat(data.get("pauses").number("count")).isGreaterThan(100_000);
    assertThat(sumOf(data.get("pauses").texts("bars")))
        .isEqualTo(data.get("pauses").number("count"));
    List<Json> slices = data.get("timeline").list("slices");
    assertThat(slices).hasSizeBetween(512, 1024);
    assertThat(slices)
        .anyMatch(slice -> Long.parseLong((String) ((List<?>) slice.value()).get(1)) > 8e6);
    assertThat(data.get("colors").list("samples")).hasSizeBetween(10, 100);
  }

  @Test
  void aCycleStartsWhiteTurnsBlackThroughGrayAndEndsWhite() throws IOException {
    Json colors =
        dataAfter("t = {} for i = 1, 300000 do t[i % 30000 + 1] = { {} } end").get("colors");
    List<Json> samples = colors.list("samples");
    for (Json end : List.of(samples.get(0), samples.get(samples.size() - 1))) {
      assertThat(end.number("white")).isGreaterThan(30_000);
      assertThat(end.number("gray") + end.number("dead")).isZero();
    }
    assertThat(samples)
        .anyMatch(sample -> sample.number("gray") > 0)
        .anyMatch(sample -> sample.number("black") > 30_000)
        .anyMatch(sample -> sample.number("dead") > 0);
  }

  @Test
  void aHostWritesThePageOfItsOwnState() throws IOException {
    Path page = folder.resolve("orders.html");
    try (Lua lua = Lua.builder().sandbox().build()) {
      HeapReport report = HeapReport.start(lua, "orders");
      lua.run("hoard = {}\nfor i = 1, 20000 do hoard[i] = { i } end", "orders.lua");
      assertThatThrownBy(() -> report.writeTo(folder.resolve("no such folder/page.html")))
          .isInstanceOf(IOException.class);
      report.writeTo(page);
      assertThat(page).content().contains("_G.hoard", "orders.lua:2").doesNotContain("_G.later");

      lua.run("later, hoard = hoard, nil");
      report.writeTo(page);
      assertThat(page).content().contains("_G.later");
    }
  }

  private Json dataAfter(String source) throws IOException {
    new Workbench(folder).run(source, "--heap-report", "page.html").orFail();
    List<String> lines = Files.readAllLines(folder.resolve("page.html"));
    return Json.parse(
        lines.get(lines.indexOf("<script id=\"data\" type=\"application/json\">") + 1));
  }

  private static long sumOf(List<String> numbers) {
    return numbers.stream().mapToLong(Long::parseLong).sum();
  }
}
