package dev.jlua.vm.gc;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.gc.Model.Node;
import dev.jlua.vm.gc.Model.Shape;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.Userdata;
import dev.jlua.vm.heap.function.Closures;
import dev.jlua.vm.heap.function.Threads;
import dev.jlua.vm.heap.function.Upvalues;
import dev.jlua.vm.heap.table.TableTraversal;
import dev.jlua.vm.heap.value.Kind;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.heap.walk.ObjectWalker;
import dev.jlua.vm.interpreter.Extension;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/** Compares a {@link RandomGraph}'s heap with its model. */
final class ModelComparison {
  private final RandomGraph graph;
  private final Heap heap;

  ModelComparison(RandomGraph graph) {
    this.graph = graph;
    this.heap = graph.state.heap;
  }

  static void require(boolean holds, String fault) {
    if (!holds) {
      throw new AssertionError(fault);
    }
  }

  /** Checks that nothing is missing or wrong in what the program can reach. */
  void checkNothingIsLost() {
    for (Node node : graph.model.certainlyAlive()) {
      if (node.shape != Shape.VARIABLE) {
        require(ObjectWalker.isAllocated(heap, node.reference), "a reachable object was freed");
        contents(node);
      }
    }
  }

  /** Returns what the program finds in a live object, after checking it against the model. */
  Map<Object, Node> contents(Node node) {
    Map<Object, Node> found = new LinkedHashMap<>();
    Node holder = node;
    switch (node.shape) {
      case TABLE -> readTable(node, found);
      case USERDATA -> readOne(Userdata.environment(heap, node.reference), found);
      case CLOSURE -> {
        readOne(Upvalues.get(heap, Closures.upvalue(heap, node.reference, 0)), found);
        holder = node.only();
      }
      case COROUTINE -> {
        if (node.only() == null) {
          return found;
        }
        holder = node.only();
        LuaThread thread = Threads.of(heap, node.reference);
        // The variable is the first register of the body, which lies in slot 1.
        readOne(thread.stack[2], found);
      }
      default -> {}
    }
    Map<Object, Model.Entry> entries = holder.entries;
    found.forEach(
        (key, value) ->
            require(entries.containsKey(key) && entries.get(key).value == value, "a wrong entry"));
    entries.forEach(
        (key, entry) -> require(entry.mayBeLost || found.containsKey(key), "an entry was lost"));
    return found;
  }

  private void readOne(long value, Map<Object, Node> found) {
    if (value != NIL && value != graph.blank) {
      found.put(0, nodeAt(value));
    }
  }

  private void readTable(Node table, Map<Object, Node> found) {
    int position = TableTraversal.firstEntryFrom(heap, table.reference, 0);
    while (position != TableTraversal.END) {
      long key = TableTraversal.keyAt(heap, table.reference, position);
      long value = TableTraversal.valueAt(heap, table.reference, position);
      if (value != Values.TRUE) {
        found.put(
            Values.isNumber(key) ? (Object) (int) Values.toDouble(key) : nodeAt(key),
            nodeAt(value));
      }
      position = TableTraversal.firstEntryFrom(heap, table.reference, position + 1);
    }
  }

  private Node nodeAt(long reference) {
    require(ObjectWalker.isAllocated(heap, reference), "the program can see a freed object");
    return graph.byReference.get(reference);
  }

  /** Returns how many objects there are of the kinds that only the graph's changes make. */
  long objectCount() {
    Statistics statistics = graph.state.collector.statistics();
    return statistics.objects(Kind.TABLE)
        + statistics.objects(Kind.USERDATA)
        + statistics.objects(Kind.CLOSURE)
        + statistics.objects(Kind.THREAD);
  }

  /**
   * Checks, after collections have stopped changing anything, that the heap holds exactly what is
   * reachable, and {@code otherObjects}. The model then forgets all else.
   */
  void checkNothingIsKept(long otherObjects) {
    boolean ephemerons = graph.state.vm.has(Extension.EPHEMERONS);
    forgetLostEntries(graph.model.root, new HashSet<>());
    Set<Node> alive = graph.model.alive(ephemerons);
    long objects = 0;
    for (Node node : graph.nodes) {
      if (!alive.contains(node)) {
        require(!node.awaitsFinalizer, "an unreachable object was not finalized");
        continue;
      }
      objects += node.shape == Shape.STRING || node.shape == Shape.VARIABLE ? 0 : 1;
      node.entries.forEach(
          (key, entry) ->
              require(
                  alive.contains(entry.value) && (key instanceof Integer || alive.contains(key)),
                  "a weak table keeps an unreachable object"));
    }
    require(objectCount() == otherObjects + objects, "an unreachable object was not freed");
    graph.nodes.retainAll(alive);
    graph.byReference.values().retainAll(alive);
    for (Node node : alive) {
      node.recentModes = node.mode;
      // A finalized userdata stays one that weak tables drop.
      node.mayHaveDied = node.shape == Shape.USERDATA && !node.awaitsFinalizer;
      node.entries.values().forEach(entry -> entry.mayBeLost = false);
    }
    graph.model.noteLosses(graph.nodes);
  }

  private void forgetLostEntries(Node node, Set<Node> seen) {
    if (seen.add(node)) {
      Map<Object, Node> found = contents(node);
      if (node.shape == Shape.TABLE) {
        node.entries.keySet().retainAll(found.keySet());
      }
      found.forEach(
          (key, value) -> {
            forgetLostEntries(value, seen);
            if (key instanceof Node object) {
              forgetLostEntries(object, seen);
            }
          });
    }
  }
}
