package dev.jlua.vm.jit.build;

import static java.util.Objects.requireNonNull;

import dev.jlua.vm.heap.table.ConstructorLayout;
import dev.jlua.vm.jit.ir.Node;
import java.util.HashMap;
import java.util.Map;

/**
 * A table part of the way through its constructor. While nothing else has seen it, all of it is
 * known.
 */
final class Constructor {
  final ConstructorLayout layout;

  /** By the bits of each key: the key and its value. */
  private final Map<Long, Node[]> entries;

  Constructor(ConstructorLayout layout) {
    this(layout, Map.of());
  }

  private Constructor(ConstructorLayout layout, Map<Long, Node[]> entries) {
    this.layout = layout;
    this.entries = entries;
  }

  Constructor with(ConstructorLayout after, Node key, Node value) {
    Map<Long, Node[]> more = new HashMap<>(entries);
    more.put(requireNonNull(key.known).value, new Node[] {key, value});
    return new Constructor(after, more);
  }

  /** Returns the key in the node at an offset of the cell. */
  Node keyAt(int node) {
    return requireNonNull(entries.get(layout.keyAt(node)))[0];
  }

  Node valueAt(int node) {
    return requireNonNull(entries.get(layout.keyAt(node)))[1];
  }
}
