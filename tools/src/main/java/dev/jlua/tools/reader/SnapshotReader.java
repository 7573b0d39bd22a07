package dev.jlua.tools.reader;

import static dev.jlua.tools.reader.BadSnapshotException.damaged;
import static dev.jlua.tools.reader.BadSnapshotException.foreign;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.io.JsonEOFException;
import dev.jlua.snapshot.EdgeType;
import dev.jlua.snapshot.NodeKind;
import dev.jlua.snapshot.SnapshotLayout;
import java.io.CharConversionException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Reads a snapshot as a stream, and checks every number that is later used as an index. */
public final class SnapshotReader {
  /** No more of a string is ever shown, and millions of long ones would not fit. */
  private static final int MAX_TEXT = 160;

  /** Keeps sums far from overflow. No object comes near it. */
  private static final long MAX_SIZE = 1L << 36;

  private static final int MAX_COUNT = Integer.MAX_VALUE - 16;
  private static final List<String> SECTIONS =
      List.of("nodes", "edges", "trace_function_infos", "trace_tree", "strings");

  /** What the first section says. */
  private record Header(String state, int nodeCount, int edgeCount) {}

  private final JsonParser parser;
  private final long fileSize;
  private final String stage;
  private final Progress progress;
  private final List<Integer> lineNames = new ArrayList<>();
  private final List<long[]> lineTotals = new ArrayList<>();
  private boolean isOurs;

  private SnapshotReader(JsonParser parser, long fileSize, String stage, Progress progress) {
    this.parser = parser;
    this.fileSize = fileSize;
    this.stage = stage;
    this.progress = progress;
  }

  /** Reads a file or a pipe; throws {@link BadSnapshotException} if its content is at fault. */
  public static Snapshot read(Path file, Progress progress) throws IOException {
    long size = Files.isRegularFile(file) ? Files.size(file) : Long.MAX_VALUE;
    try (JsonParser parser = new JsonFactory().createParser(Files.newInputStream(file))) {
      return new SnapshotReader(parser, size, "reading " + file.getFileName(), progress).read();
    } catch (CharConversionException notText) {
      throw foreign("it is not JSON");
    }
  }

  private Snapshot read() throws IOException {
    try {
      return readSections();
    } catch (JsonProcessingException notJson) {
      if (!isOurs) {
        throw foreign("it is not JSON");
      }
      long offset = parser.currentLocation().getByteOffset();
      boolean isAtEnd =
          notJson instanceof JsonEOFException
              || offset >= fileSize
              || notJson.getOriginalMessage().contains("end-of-input");
      throw isAtEnd ? cut() : damaged("bad JSON at byte " + offset);
    }
  }

  private static BadSnapshotException cut() {
    return new BadSnapshotException("the snapshot is cut short");
  }

  private Snapshot readSections() throws IOException {
    JsonToken first = parser.nextToken();
    if (first == null) {
      throw foreign("it is empty");
    }
    if (first != JsonToken.START_OBJECT || !"snapshot".equals(parser.nextFieldName())) {
      throw foreign("it does not start with a \"snapshot\" section");
    }
    isOurs = true;
    Header header = readHeader();
    Snapshot snapshot = new Snapshot(header.state(), header.nodeCount(), header.edgeCount());
    Set<String> seen = new HashSet<>();
    for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
      JsonToken start = parser.nextToken();
      if (!SECTIONS.contains(name)) {
        parser.skipChildren();
      } else if (start == JsonToken.START_ARRAY && seen.add(name)) {
        readSection(name, snapshot);
      } else {
        throw damaged("\"" + name + "\" is not one list");
      }
    }
    for (String name : SECTIONS) {
      if (!seen.contains(name)) {
        throw damaged("it has no \"" + name + "\"");
      }
    }
    if (parser.nextToken() != null) {
      throw damaged("more follows its end");
    }
    resolveLines(snapshot);
    resolveNodes(snapshot);
    return snapshot;
  }

  private Header readHeader() throws IOException {
    long version = 0;
    long nodeCount = 0;
    long edgeCount = 0;
    String state = "";
    if (parser.nextToken() != JsonToken.START_OBJECT) {
      throw foreign("its \"snapshot\" section is not an object");
    }
    for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
      switch (name) {
        case "jlua_format" -> version = number(Long.MAX_VALUE);
        case "node_count" -> nodeCount = number(MAX_COUNT);
        case "edge_count" -> edgeCount = number(MAX_COUNT);
        case "jlua_state" -> state = text();
        default -> {
          parser.nextToken();
          parser.skipChildren();
        }
      }
    }
    if (version == 0) {
      throw foreign("another program wrote it; Chrome DevTools may open it");
    }
    if (version > SnapshotLayout.VERSION) {
      throw new BadSnapshotException(
          "the snapshot is of format " + version + ", which needs a later release of jlua");
    }
    if (nodeCount == 0) {
      throw damaged("it has no root");
    }
    // Checked before the arrays are made: each number takes a digit and a comma.
    long numbers =
        nodeCount * SnapshotLayout.NODE_FIELDS.size()
            + edgeCount * SnapshotLayout.EDGE_FIELDS.size();
    if (2 * numbers > fileSize) {
      throw cut();
    }
    return new Header(state, (int) nodeCount, (int) edgeCount);
  }

  private void readSection(String name, Snapshot snapshot) throws IOException {
    switch (name) {
      case "nodes" -> readNodes(snapshot);
      case "edges" -> readEdges(snapshot);
      case "trace_function_infos" -> readLineNames();
      case "trace_tree" -> readLineTotals();
      default -> readStrings(snapshot);
    }
  }

  /** Until the strings are there, {@code kinds} holds the DevTools types. */
  private void readNodes(Snapshot snapshot) throws IOException {
    int edgeCount = snapshot.targets.length;
    for (int node = 0; node < snapshot.nodeCount(); node++) {
      snapshot.kinds[node] = (byte) number(SnapshotLayout.NODE_TYPES.size() - 1);
      snapshot.names[node] = (int) number(MAX_COUNT);
      snapshot.ids[node] = (int) number(Integer.MAX_VALUE);
      snapshot.sizes[node] = number(MAX_SIZE);
      int first = snapshot.firstEdges[node];
      snapshot.firstEdges[node + 1] = first + (int) number(edgeCount - first);
      snapshot.lineNumbers[node] = Math.max(Snapshot.NO_LINE, (int) number(MAX_COUNT) - 1);
      number(Long.MAX_VALUE);
      report(node);
    }
    expect(JsonToken.END_ARRAY);
    if (snapshot.firstEdges[snapshot.nodeCount()] != edgeCount) {
      throw damaged("its nodes do not account for all its edges");
    }
  }

  private void readEdges(Snapshot snapshot) throws IOException {
    EdgeType[] types =
        SnapshotLayout.EDGE_TYPES.stream().map(EdgeType::of).toArray(EdgeType[]::new);
    int width = SnapshotLayout.NODE_FIELDS.size();
    for (int edge = 0; edge < snapshot.targets.length; edge++) {
      EdgeType type = types[(int) number(types.length - 1)];
      snapshot.edgeNames[edge] = (int) number(Integer.MAX_VALUE);
      long target = number((snapshot.nodeCount() - 1L) * width);
      if (type == null || target % width != 0) {
        // If the file ends inside this number, the next token tells.
        parser.nextToken();
        throw damaged("edge " + edge + " has no meaning");
      }
      snapshot.edgeTypes[edge] = (byte) type.ordinal();
      snapshot.targets[edge] = (int) (target / width);
      report(edge);
    }
    expect(JsonToken.END_ARRAY);
  }

  private void readLineNames() throws IOException {
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      lineNames.add((int) number(MAX_COUNT));
      skipNumbers(SnapshotLayout.LINE_FIELDS.size() - 2);
    }
  }

  /** The tree is a root, which stands for no line, and one child for each line, in order. */
  private void readLineTotals() throws IOException {
    if (parser.nextToken() == JsonToken.END_ARRAY) {
      return;
    }
    readLineTotal();
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      readLineTotal();
      expect(JsonToken.END_ARRAY);
    }
    expect(JsonToken.END_ARRAY);
  }

  private void readLineTotal() throws IOException {
    skipNumbers(1);
    lineTotals.add(new long[] {number(Long.MAX_VALUE), number(Long.MAX_VALUE)});
    expect(JsonToken.START_ARRAY);
  }

  private void readStrings(Snapshot snapshot) throws IOException {
    for (String text = parser.nextTextValue(); text != null; text = parser.nextTextValue()) {
      report(snapshot.strings.size());
      snapshot.strings.add(text.length() <= MAX_TEXT ? text : shorten(text));
    }
    if (parser.currentToken() != JsonToken.END_ARRAY) {
      throw unexpected();
    }
  }

  private static String shorten(String text) {
    int end = Character.isLowSurrogate(text.charAt(MAX_TEXT)) ? MAX_TEXT - 1 : MAX_TEXT;
    return text.substring(0, end) + "...";
  }

  private void resolveLines(Snapshot snapshot) throws BadSnapshotException {
    if (lineNames.size() != lineTotals.size()) {
      throw damaged("its two lists of allocation lines differ");
    }
    for (int line = 0; line < lineNames.size(); line++) {
      long[] total = lineTotals.get(line);
      snapshot.lines.add(
          new AllocationLine(string(snapshot, lineNames.get(line)), total[0], total[1]));
    }
  }

  private static void resolveNodes(Snapshot snapshot) throws BadSnapshotException {
    for (int node = 0; node < snapshot.nodeCount(); node++) {
      String type = SnapshotLayout.NODE_TYPES.get(snapshot.kinds[node]);
      NodeKind kind = NodeKind.of(type, string(snapshot, snapshot.names[node]));
      if (kind == null || snapshot.lineNumbers[node] >= Math.max(1, snapshot.lines.size())) {
        throw damaged("node " + node + " has no meaning");
      }
      snapshot.kinds[node] = (byte) kind.ordinal();
    }
    for (int edge = 0; edge < snapshot.targets.length; edge++) {
      if (snapshot.edgeType(edge) != EdgeType.INDEX) {
        string(snapshot, snapshot.edgeNames[edge]);
      }
    }
  }

  private static String string(Snapshot snapshot, int index) throws BadSnapshotException {
    if (index >= snapshot.strings.size()) {
      throw damaged("it lacks string " + index);
    }
    return snapshot.strings.get(index);
  }

  private long number(long max) throws IOException {
    long number = parser.nextLongValue(-1);
    if (number < 0 || number > max) {
      throw unexpected();
    }
    return number;
  }

  private void skipNumbers(int count) throws IOException {
    for (int skipped = 0; skipped < count; skipped++) {
      number(Long.MAX_VALUE);
    }
  }

  private String text() throws IOException {
    expect(JsonToken.VALUE_STRING);
    return parser.getText();
  }

  private void expect(JsonToken token) throws IOException {
    if (parser.nextToken() != token) {
      throw unexpected();
    }
  }

  private BadSnapshotException unexpected() {
    return damaged("a wrong value at byte " + parser.currentTokenLocation().getByteOffset());
  }

  private void report(int row) {
    if ((row & 0xFFFF) == 0) {
      progress.advance(stage, parser.currentLocation().getByteOffset(), fileSize);
    }
  }
}
