package dev.jlua.suite.heap;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.jlua.suite.fixture.Command;
import dev.jlua.suite.fixture.InProcess;
import dev.jlua.suite.fixture.Outcome;
import dev.jlua.tools.heap.JluaHeap;
import dev.jlua.tools.reader.Progress;
import dev.jlua.tools.reader.Snapshot;
import dev.jlua.tools.reader.SnapshotReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Runs jlua and jlua-heap in a test's folder. */
record Workbench(Path folder) {
  /** A parsed JSON value. */
  record Json(Object value) {
    static Json parse(String text) {
      try (JsonParser parser = new JsonFactory().createParser(text)) {
        parser.nextToken();
        return new Json(read(parser));
      } catch (IOException e) {
        throw new UncheckedIOException(text, e);
      }
    }

    private static Object read(JsonParser parser) throws IOException {
      if (parser.isExpectedStartObjectToken()) {
        Map<String, Object> fields = new LinkedHashMap<>();
        for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
          parser.nextToken();
          fields.put(name, read(parser));
        }
        return fields;
      }
      if (parser.isExpectedStartArrayToken()) {
        List<Object> items = new ArrayList<>();
        while (parser.nextToken() != JsonToken.END_ARRAY) {
          items.add(read(parser));
        }
        return items;
      }
      return parser.getText();
    }

    Json get(String key) {
      return new Json(((Map<?, ?>) value).get(key));
    }

    String text(String key) {
      return (String) get(key).value;
    }

    long number(String key) {
      return Long.parseLong(text(key));
    }

    List<Json> list(String key) {
      return ((List<?>) get(key).value).stream().map(Json::new).toList();
    }

    List<String> texts(String key) {
      return list(key).stream().map(item -> (String) item.value).toList();
    }

    /** One field of each row of a table. */
    List<String> column(String table, String key) {
      return list(table).stream().map(row -> row.text(key)).toList();
    }
  }

  /** Runs source as script.lua. */
  Outcome run(String source, Object... options) throws IOException {
    Files.writeString(folder.resolve("script.lua"), source);
    return InProcess.jlua(folder, List.of(options), "script.lua");
  }

  /** Runs source, which must succeed, and returns the snapshot that is left in the file "end". */
  Snapshot snapshotAfter(String source, Object... options) throws IOException {
    run(source, List.of(options), "--heap-snapshot", "end").orFail();
    return read("end");
  }

  Snapshot read(String file) throws IOException {
    return SnapshotReader.read(folder.resolve(file), Progress.NONE);
  }

  Outcome jluaHeap(Object... words) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int status = JluaHeap.run(Command.flatten(words).toArray(String[]::new), out, err, folder);
    // On a busy machine, even small work can last long enough to show its progress.
    String complaints = err.toString(UTF_8).replaceAll("(?m)^jlua-heap: .*: \\d+%\n", "");
    return new Outcome(status, out.toString(UTF_8), complaints);
  }

  Json ask(Object... words) {
    return Json.parse(jluaHeap(List.of(words), "--json").orFail().out());
  }

  /** Returns the path of the biggest holder in a snapshot. */
  String topPath(String file) {
    return ask("top", file).column("holders", "path").get(0);
  }
}
