package dev.jlua.vm.snapshot;

import dev.jlua.snapshot.EdgeType;
import dev.jlua.snapshot.NodeKind;
import dev.jlua.snapshot.SnapshotLayout;
import dev.jlua.vm.heap.Headers;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.Proto;
import dev.jlua.vm.heap.function.Closures;
import dev.jlua.vm.heap.function.Protos;
import dev.jlua.vm.heap.memory.AddressMap;
import dev.jlua.vm.heap.value.Kind;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.heap.walk.ObjectWalker;
import dev.jlua.vm.interpreter.Vm;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Writes one snapshot of a heap that has just been collected. The nodes are the root, then the
 * memory that belongs to the VM, then the objects. The header needs the number of edges, so the
 * references are walked twice, rather than kept.
 */
final class SnapshotWriter {
  /** Memory that is on the books but in no object. */
  private record Overhead(String name, long bytes) {}

  /** Where a function is defined, and the names of its nodes. */
  private record Definition(int file, int line, int closureName, int protoName) {}

  private static final int FIRST_OBJECT = 4;

  private final Vm vm;
  private final Heap heap;
  private final IdentityTable identities;
  private final @Nullable AllocationTracker tracker;
  private final JsonOutput out;
  private final ReferenceLister references;
  private final NameTable names;
  private final AddressMap nodes;
  private final Map<Long, String> roots;
  private final IdentityHashMap<Proto, Definition> definitions = new IdentityHashMap<>();
  private final int[] nodeTypes =
      Arrays.stream(NodeKind.values())
          .mapToInt(kind -> SnapshotLayout.NODE_TYPES.indexOf(kind.type()))
          .toArray();
  private final int[] edgeTypes =
      Arrays.stream(EdgeType.values())
          .mapToInt(type -> SnapshotLayout.EDGE_TYPES.indexOf(type.type()))
          .toArray();
  private final long[] objects;
  private final int[] edgeCounts;
  private int objectCount;
  private long objectBytes;
  private long edgeCount;

  SnapshotWriter(
      Vm vm, IdentityTable identities, @Nullable AllocationTracker tracker, JsonOutput out) {
    this.vm = vm;
    this.heap = vm.heap;
    this.identities = identities;
    this.tracker = tracker;
    this.out = out;
    this.references = new ReferenceLister(heap, vm.collector.hasEphemerons());
    this.names = new NameTable(heap, identities);
    this.nodes = new AddressMap(heap);
    this.roots = RootLister.of(vm);
    long count = 0;
    for (Kind kind : Kind.values()) {
      count += kind == Kind.PART ? 0 : ObjectWalker.count(heap, kind);
    }
    this.objects = new long[Math.toIntExact(count)];
    this.edgeCounts = new int[objects.length];
  }

  void write() throws IOException {
    if (!identities.hasRoomFor(objects.length)) {
      throw new IOException("this state has used up its object ids");
    }
    EdgeCounter counter = new EdgeCounter();
    ObjectWalker.forEachObject(heap, object -> enter(object, counter));
    List<Overhead> overheads = overheads();
    edgeCount += roots.size() + overheads.size();
    out.open('{');
    writeHeader();
    writeNodes(overheads);
    writeEdges(overheads);
    writeAllocationLines();
    out.key("samples").open('[').close(']').endRow();
    writeLocations();
    out.key("strings").open('[');
    names.write(out);
    out.close(']').close('}').endRow();
    out.flush();
  }

  private void enter(long object, EdgeCounter counter) {
    counter.count = 0;
    references.list(object, counter);
    nodes.put(object, FIRST_OBJECT + objectCount);
    edgeCounts[objectCount] = counter.count;
    objects[objectCount++] = object;
    objectBytes += ObjectWalker.size(heap, object);
    edgeCount += counter.count;
  }

  private List<Overhead> overheads() {
    long table = ObjectWalker.stringTableBytes(heap);
    long buffer = vm.buffer.capacity();
    return List.of(
        new Overhead("(string table)", table),
        new Overhead("(string buffer)", buffer),
        new Overhead("(work in progress)", heap.bytesInUse() - objectBytes - table - buffer));
  }

  private List<AllocationTracker.Line> lines() {
    return tracker == null ? List.of() : tracker.lines();
  }

  private void writeHeader() throws IOException {
    out.key("snapshot").open('{');
    out.key("jlua_format")
        .number(SnapshotLayout.VERSION)
        .key("jlua_state")
        .text(identities.state());
    out.key("meta").open('{');
    out.key("node_fields").texts(SnapshotLayout.NODE_FIELDS);
    out.key("node_types").open('[').texts(SnapshotLayout.NODE_TYPES).text("string");
    for (int field = 2; field < SnapshotLayout.NODE_FIELDS.size(); field++) {
      out.text("number");
    }
    out.close(']').key("edge_fields").texts(SnapshotLayout.EDGE_FIELDS);
    out.key("edge_types").open('[').texts(SnapshotLayout.EDGE_TYPES);
    out.text("string_or_number").text("node").close(']');
    out.key("trace_function_info_fields").texts(SnapshotLayout.LINE_FIELDS);
    out.key("trace_node_fields").texts(SnapshotLayout.TRACE_FIELDS);
    out.key("sample_fields").texts(SnapshotLayout.SAMPLE_FIELDS);
    out.key("location_fields").texts(SnapshotLayout.LOCATION_FIELDS).close('}');
    out.key("node_count").number((long) FIRST_OBJECT + objectCount);
    out.key("edge_count").number(edgeCount);
    out.key("trace_function_count").number(lines().size()).close('}').endRow();
  }

  private void writeNodes(List<Overhead> overheads) throws IOException {
    out.key("nodes").open('[');
    int id = 1;
    writeNode(
        NodeKind.INTERNAL, names.ofLabel("(roots)"), id, 0, roots.size() + overheads.size(), 0);
    for (Overhead overhead : overheads) {
      writeNode(NodeKind.INTERNAL, names.ofLabel(overhead.name()), ++id, overhead.bytes(), 0, 0);
    }
    for (int index = 0; index < objectCount; index++) {
      long object = objects[index];
      NodeKind kind = kindOf(object);
      writeNode(
          kind,
          nameOf(object, kind),
          identities.of(object),
          ObjectWalker.size(heap, object),
          edgeCounts[index],
          tracker == null ? 0 : tracker.lineIndexOf(object) + 1);
    }
    out.close(']').endRow();
  }

  private void writeNode(NodeKind kind, int name, int id, long size, int edges, int trace)
      throws IOException {
    out.number(nodeTypes[kind.ordinal()]).number(name).number(id).number(size);
    out.number(edges).number(trace).number(0).endRow();
  }

  private NodeKind kindOf(long object) {
    return switch (Headers.kind(heap, object)) {
      case STRING -> NodeKind.STRING;
      case THREAD -> NodeKind.THREAD;
      case TABLE -> NodeKind.TABLE;
      case CLOSURE -> NodeKind.CLOSURE;
      case NATIVE -> NodeKind.NATIVE;
      case UPVALUE -> NodeKind.UPVALUE;
      case PROTO -> NodeKind.PROTO;
      case USERDATA -> NodeKind.USERDATA;
      case PART -> throw new IllegalArgumentException("a table's part is no object");
    };
  }

  private int nameOf(long object, NodeKind kind) {
    return switch (kind) {
      case STRING -> names.ofValue(object);
      case CLOSURE -> definitionOf(Closures.proto(heap, object)).closureName();
      case PROTO -> definitionOf(Protos.of(heap, object)).protoName();
      case NATIVE ->
          names.ofLabel(
              kind.prefix() + " " + vm.natives.nameOf(Closures.nativeNumberOf(heap, object)));
      default -> names.ofLabel(kind.prefix());
    };
  }

  private Definition definitionOf(Proto proto) {
    return definitions.computeIfAbsent(
        proto,
        absent -> {
          String file = TextDecoder.fileOf(proto);
          int line = proto.prototype.lineDefined();
          String place = " <" + file + ":" + line + ">";
          return new Definition(
              names.ofLabel(file),
              line,
              names.ofLabel(NodeKind.CLOSURE.prefix() + place),
              names.ofLabel(NodeKind.PROTO.prefix() + place));
        });
  }

  private void writeEdges(List<Overhead> overheads) throws IOException {
    out.key("edges").open('[');
    EdgeWriter writer = new EdgeWriter();
    try {
      roots.forEach((root, name) -> writer.named(EdgeType.OTHER, name, root));
      for (int index = 0; index < overheads.size(); index++) {
        writer.write(EdgeType.OTHER, names.ofLabel(overheads.get(index).name()), index + 1);
      }
      for (int index = 0; index < objectCount; index++) {
        references.list(objects[index], writer);
      }
    } catch (UncheckedIOException failure) {
      throw failure.getCause();
    }
    out.close(']').endRow();
  }

  /** DevTools expects a tree of calls; each line is a child of the root, and has none itself. */
  private void writeAllocationLines() throws IOException {
    out.key("trace_function_infos").open('[');
    for (AllocationTracker.Line line : lines()) {
      int file = names.ofLabel(line.file);
      out.number(line.index).number(names.ofLabel(line.place())).number(file).number(file);
      out.number(line.number).number(0).endRow();
    }
    out.close(']').key("trace_tree").open('[');
    for (AllocationTracker.Line line : lines()) {
      out.number(line.index + 1L).number(line.index).number(line.objects).number(line.bytes);
      out.open('[');
      if (line.index > 0) {
        out.close(']').endRow();
      }
    }
    if (!lines().isEmpty()) {
      out.close(']');
    }
    out.close(']').endRow();
  }

  /** A script's id is the index of its name among the strings. DevTools counts lines from 0. */
  private void writeLocations() throws IOException {
    out.key("locations").open('[');
    for (int index = 0; index < objectCount; index++) {
      long object = objects[index];
      Kind kind = Headers.kind(heap, object);
      if (kind == Kind.CLOSURE || kind == Kind.PROTO) {
        Definition definition =
            definitionOf(
                kind == Kind.PROTO ? Protos.of(heap, object) : Closures.proto(heap, object));
        out.number(offsetOf(FIRST_OBJECT + index)).number(definition.file());
        out.number(Math.max(0, definition.line() - 1)).number(0).endRow();
      }
    }
    out.close(']').endRow();
  }

  private static long offsetOf(int node) {
    return (long) node * SnapshotLayout.NODE_FIELDS.size();
  }

  private static final class EdgeCounter implements ReferenceLister.Sink {
    int count;

    @Override
    public void named(EdgeType type, String name, long target) {
      count += Values.isReference(target) ? 1 : 0;
    }

    @Override
    public void keyed(long key, long target, boolean isWeak) {
      count += Values.isReference(target) ? 1 : 0;
    }
  }

  private final class EdgeWriter implements ReferenceLister.Sink {
    @Override
    public void named(EdgeType type, String name, long target) {
      if (Values.isReference(target)) {
        write(type, names.ofLabel(name), nodes.get(target));
      }
    }

    @Override
    public void keyed(long key, long target, boolean isWeak) {
      if (!Values.isReference(target)) {
        return;
      }
      int index = (int) Values.toDouble(key);
      if (isWeak) {
        write(EdgeType.WEAK, names.ofValue(key), nodes.get(target));
      } else if (index >= 0 && index == Values.toDouble(key)) {
        write(EdgeType.INDEX, index, nodes.get(target));
      } else {
        EdgeType type = Values.isString(key) ? EdgeType.FIELD : EdgeType.OTHER;
        write(type, names.ofValue(key), nodes.get(target));
      }
    }

    void write(EdgeType type, int name, int node) {
      try {
        out.number(edgeTypes[type.ordinal()]).number(name).number(offsetOf(node)).endRow();
      } catch (IOException failure) {
        throw new UncheckedIOException(failure);
      }
    }
  }
}
