package dev.jlua.vm.gc;

import dev.jlua.vm.heap.value.Values;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/** A graph of plain Java objects, and what is reachable in it. It knows nothing of colours. */
final class Model {
  enum Shape {
    TABLE,
    USERDATA,
    CLOSURE,
    COROUTINE,
    STRING,
    /** A variable that closures and a coroutine share. */
    VARIABLE
  }

  static final class Node {
    final Shape shape;
    long reference = Values.NIL;

    /** By key: an Integer or a Node. What is no table has one entry at most. */
    final Map<Object, Entry> entries = new LinkedHashMap<>();

    String mode = "";

    /** The modes since the last settled collection; a cycle under way may go by any of them. */
    String recentModes = "";

    boolean awaitsFinalizer;
    boolean mayHaveDied;

    Node(Shape shape) {
      this.shape = shape;
    }

    /** Strings are values, so no table holds them weakly. */
    static boolean isObject(Object keyOrValue) {
      return keyOrValue instanceof Node node && node.shape != Shape.STRING;
    }

    Node only() {
      return entries.isEmpty() ? null : entries.values().iterator().next().value;
    }

    void put(Object key, Node value) {
      entries.remove(key);
      if (value != null) {
        entries.put(key, new Entry(value));
      }
    }
  }

  static final class Entry {
    final Node value;

    /** Whether a collector that ran at the right moment could have removed this. */
    boolean mayBeLost;

    Entry(Node value) {
      this.value = value;
    }
  }

  final Node root = new Node(Shape.TABLE);

  /** Returns what must be alive, whenever the collector has run. */
  Set<Node> certainlyAlive() {
    return reach(true, true);
  }

  /** Returns what is alive once collections change nothing any more. */
  Set<Node> alive(boolean ephemerons) {
    return reach(ephemerons, false);
  }

  private Set<Node> reach(boolean ephemerons, boolean isCautious) {
    Set<Node> reached = new HashSet<>(Set.of(root));
    for (int known = 0; known != reached.size(); ) {
      known = reached.size();
      for (Node node : reached.toArray(Node[]::new)) {
        String mode = isCautious ? node.recentModes : node.mode;
        boolean hasWeakKeys = mode.contains("k");
        node.entries.forEach(
            (key, entry) -> {
              if (isCautious && entry.mayBeLost) {
                return;
              }
              if (key instanceof Node object && !(hasWeakKeys && Node.isObject(key))) {
                reached.add(object);
              }
              boolean waitsForKey = ephemerons && Node.isObject(key) && !reached.contains(key);
              if (!Node.isObject(entry.value) || !(mode.contains("v") || waitsForKey)) {
                reached.add(entry.value);
              }
            });
      }
    }
    return reached;
  }

  /** Notes what the collector may take from now on. */
  void noteLosses(Iterable<Node> nodes) {
    for (boolean hasChanged = true; hasChanged; ) {
      hasChanged = false;
      Set<Node> alive = certainlyAlive();
      for (Node node : nodes) {
        node.mayHaveDied |= !alive.contains(node);
        for (Map.Entry<Object, Entry> pair : node.entries.entrySet()) {
          Entry entry = pair.getValue();
          if (!entry.mayBeLost && mayLose(node, pair.getKey(), entry.value, alive)) {
            entry.mayBeLost = true;
            hasChanged = true;
          }
        }
      }
    }
  }

  private static boolean mayLose(Node table, Object key, Node value, Set<Node> alive) {
    String mode = table.recentModes;
    // In Lua 5.1, a userdata that has been finalized leaves any weak table in which it is a value.
    return (mode.contains("k") && Node.isObject(key) && !alive.contains(key))
        || (mode.contains("v") && Node.isObject(value) && !alive.contains(value))
        || (!mode.isEmpty() && value.shape == Shape.USERDATA && value.mayHaveDied);
  }
}
