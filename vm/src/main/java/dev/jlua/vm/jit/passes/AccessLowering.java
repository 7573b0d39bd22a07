package dev.jlua.vm.jit.passes;

import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.heap.value.LuaType;
import dev.jlua.vm.jit.ir.Block;
import dev.jlua.vm.jit.ir.Graph;
import dev.jlua.vm.jit.ir.Node;
import dev.jlua.vm.jit.ir.Op;
import dev.jlua.vm.jit.ir.Outcome;

/**
 * Splits each access to a table into its steps, so that accesses to one table can share some, and a
 * loop can do some once. A store that may make a table grow shows the stack only if it does.
 */
final class AccessLowering {
  private final Graph graph;
  private final Block block;

  private AccessLowering(Graph graph, Block block) {
    this.graph = graph;
    this.block = block;
  }

  static void run(Graph graph) {
    for (Block block : graph.blocks) {
      AccessLowering pass = new AccessLowering(graph, block);
      for (Node node : block.takeNodes()) {
        switch (node.op) {
          case FIELD, SET_FIELD -> pass.lowerField(node);
          case ITEM, SET_ITEM -> pass.lowerItem(node);
          case SUBSTRING ->
              block.add(node).showsLate = node.input(1).origin().isSameAs(node.input(2).origin());
          case SET, APPEND -> block.add(node).showsLate = true;
          case SET_NAMED, LOOKUP -> pass.lowerNamed(node);
          case GET, LIST_ITEM -> pass.lowerIndexed(node);
          default -> block.add(node);
        }
      }
    }
  }

  private void lowerField(Node access) {
    Node name = access.input(1);
    Node cell = cellOf(access);
    Node nodes = add(Op.PART, cell, access.input(0)).with(Tables.NODES);
    Node segment = add(Op.SEGMENT, nodes);
    Node node = add(Op.NODE, segment, nodes, name).named(name).with(access.number).orExitAs(access);
    Node value = add(Op.LOAD_FIELD, segment, node).named(name);
    block.add(graph.isNotNil(value).orExitAs(access));
    if (access.op == Op.FIELD) {
      access.replaceWith(value);
    } else {
      add(Op.STORE_FIELD, segment, node, access.input(2)).named(name);
      add(Op.BARRIER, cell, access.input(0), access.input(2), value);
    }
  }

  private void lowerItem(Node access) {
    Node cell = cellOf(access);
    Node array = add(Op.PART, cell, access.input(0)).with(Tables.ARRAY);
    Node segment;
    Node position;
    if (access.number == 0) {
      segment = add(Op.SEGMENT, array);
      position = add(Op.POSITION, array, access.input(1)).orExitAs(access);
    } else {
      Node address =
          add(Op.ITEM_ADDRESS, array, add(Op.CHUNKS, cell, access.input(0)), access.input(1))
              .orExitAs(access);
      segment = add(Op.SEGMENT_OF, address);
      position = add(Op.POSITION_OF, address);
    }
    if (access.op == Op.ITEM) {
      access.replaceWith(add(Op.LOAD_ITEM, segment, position));
      block.add(graph.isNotNil(access).orExitAs(access));
    } else {
      add(Op.STORE_ITEM, segment, position, access.input(2), access.input(0), access.input(1))
          .orExitAs(access);
      add(Op.BARRIER, cell, access.input(0), access.input(2));
    }
  }

  private void lowerNamed(Node access) {
    access.showsLate = access.shown != null;
    if (access.expectsTable) {
      Node name = access.input(1);
      Node cell = cellOf(access);
      Node nodes = add(Op.PART, cell, access.input(0)).with(Tables.NODES);
      Node segment = add(Op.SEGMENT, nodes);
      Node node = add(Op.SEEK, segment, nodes, name).named(name).orExitAs(access);
      access.become(access.op == Op.LOOKUP ? Op.LOOKUP_AT : Op.SET_AT, segment, node, cell);
    }
    block.add(access);
  }

  private void lowerIndexed(Node access) {
    Node index = access.input(1);
    if (access.expectsTable && index.form.isNumber()) {
      Node cell = cellOf(access);
      Node array = add(Op.PART, cell, access.input(0)).with(Tables.ARRAY);
      access
          .with(access.op == Op.LIST_ITEM ? 1 : 0)
          .become(Op.GET_AT, add(Op.SEGMENT, array), array);
    }
    block.add(access);
  }

  private Node cellOf(Node access) {
    Node cell = add(Op.CELL, access.input(0));
    return Outcome.typeOf(access.input(0)) == LuaType.TABLE ? cell : cell.orExitAs(access);
  }

  private Node add(Op op, Node... inputs) {
    return block.add(graph.make(op, inputs));
  }
}
