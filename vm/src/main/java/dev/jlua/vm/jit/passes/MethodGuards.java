package dev.jlua.vm.jit.passes;

import static dev.jlua.vm.heap.value.Values.NIL;
import static java.util.Objects.requireNonNull;

import dev.jlua.vm.heap.value.LuaType;
import dev.jlua.vm.jit.ir.Block;
import dev.jlua.vm.jit.ir.Graph;
import dev.jlua.vm.jit.ir.Node;
import dev.jlua.vm.jit.ir.Op;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Where a method is looked up and then checked to be some function, both are done by one probe of
 * the cache of methods, which knows what function each of its values is.
 */
final class MethodGuards {
  private MethodGuards() {}

  static void run(Graph graph) {
    Map<Node, List<Node>> testsByMethod = new HashMap<>();
    for (Block block : graph.blocks) {
      for (Node test : block.nodes) {
        boolean asksWhich =
            test.op == Op.IS_LIBRARY_FUNCTION || (test.op == Op.IS_FUNCTION && !graph.isShared);
        if (asksWhich && isMethod(test.input(0))) {
          testsByMethod.putIfAbsent(test.input(0), new ArrayList<>());
          requireNonNull(testsByMethod.get(test.input(0))).add(test);
        }
      }
    }
    for (Block block : graph.blocks) {
      for (Node node : block.takeNodes()) {
        List<Node> tests = testsByMethod.get(node);
        if (tests == null) {
          block.add(node);
        } else {
          probe(graph, block, node, tests);
        }
      }
    }
  }

  private static boolean isMethod(Node value) {
    return (value.op == Op.METHOD || value.op == Op.INHERITED) && value.expectsTable;
  }

  private static void probe(Graph graph, Block block, Node method, List<Node> tests) {
    Node object = method.input(0);
    Node meta;
    if (method.op == Op.INHERITED) {
      Node metatable = object;
      meta =
          block.add(
              graph.make(
                  Op.META_FOR,
                  metatable,
                  block.add(graph.make(Op.CELL, metatable).orExitAs(method))));
      object = graph.constant(NIL);
    } else if (tests.get(0).op == Op.IS_LIBRARY_FUNCTION) {
      block.add(graph.make(Op.HAS_TYPE, object).with(LuaType.STRING.ordinal()).orExitAs(method));
      meta = block.add(graph.make(Op.STRING_META));
    } else {
      meta =
          block.add(
              graph.make(Op.META, block.add(graph.make(Op.CELL, object).orExitAs(method)), object));
    }
    Node entry =
        block.add(
            graph
                .make(Op.METHOD_ENTRY, meta, object, method.input(1))
                .named(method)
                .orExitAs(method));
    method.replaceWith(block.add(graph.make(Op.ENTRY_FUNCTION, entry).named(method)));
    Node mark = block.add(graph.make(Op.ENTRY_MARK, entry).named(method));
    for (Node test : tests) {
      test.number = test.op == Op.IS_FUNCTION ? test.number : ~test.number;
      test.op = Op.HAS_MARK;
      test.setInput(0, mark);
    }
  }
}
