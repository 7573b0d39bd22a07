package dev.jlua.vm.jit.passes;

import static dev.jlua.vm.heap.value.Values.NIL;
import static java.util.Objects.requireNonNull;

import dev.jlua.vm.heap.table.HashPart;
import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.heap.value.LuaType;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.jit.ir.Block;
import dev.jlua.vm.jit.ir.Graph;
import dev.jlua.vm.jit.ir.Node;
import dev.jlua.vm.jit.ir.Op;
import dev.jlua.vm.jit.ir.Outcome;
import dev.jlua.vm.jit.ir.State;
import dev.jlua.vm.jit.ir.TableImage;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Puts off the making of a small table until something else can see it, which may be never. Until
 * then its fields are plain values.
 *
 * <p>The table's cell is still taken at once, and swept later. So the books, the pace of the
 * collector and the addresses of later objects are as if the table had been made.
 */
final class TableSinking {
  private final Graph graph;

  /**
   * By block: the tables that are not written at its end, or at the node that the pass has reached.
   */
  private final List<Map<Node, TableImage>> pending = new ArrayList<>();

  private TableSinking(Graph graph) {
    this.graph = graph;
  }

  static void run(Graph graph) {
    TableSinking pass = new TableSinking(graph);
    for (Block block : graph.blocks) {
      pass.enter(block);
      for (Node node : block.takeNodes()) {
        pass.visit(block, node);
      }
      Block next = block.successors.isEmpty() ? null : block.successors.get(0);
      if (next != null && next.index <= block.index) {
        pass.writePhiInputs(next, block);
      }
    }
    graph.sweep();
  }

  private void enter(Block block) {
    Map<Node, TableImage> images = new LinkedHashMap<>();
    if (block.predecessors.size() > 1) {
      settle(block, block.startsLoop() ? block.predecessors.subList(0, 1) : block.predecessors);
      for (TableImage image : reachable(block.predecessors.get(0), requireNonNull(block.entry))) {
        images.put(image.table, image);
      }
    } else if (block.index > 0) {
      images.putAll(imagesOf(block.predecessors.get(0)));
    }
    pending.add(images);
  }

  /** Writes, on the ways into a join, the tables about which they differ; before a loop, all. */
  private void settle(Block join, List<Block> ways) {
    for (Block way : ways) {
      writePhiInputs(join, way);
    }
    for (boolean hasChanged = true; hasChanged; ) {
      hasChanged = false;
      for (Block way : ways) {
        for (TableImage image : reachable(way, requireNonNull(join.entry))) {
          if (join.startsLoop() || !isSameOnAll(ways, image)) {
            writeAtEnd(way, image.table);
            hasChanged = true;
          }
        }
      }
    }
  }

  private boolean isSameOnAll(List<Block> ways, TableImage image) {
    for (Block way : ways) {
      if (!image.equals(imagesOf(way).get(image.table))) {
        return false;
      }
    }
    return true;
  }

  private void writePhiInputs(Block join, Block way) {
    for (Node phi : join.phis) {
      writeAtEnd(way, phi.input(join.predecessors.indexOf(way)));
    }
  }

  private void writeAtEnd(Block block, Node value) {
    Node end = block.nodes.remove(block.nodes.size() - 1);
    write(block, value);
    block.add(end);
  }

  private Map<Node, TableImage> imagesOf(Block block) {
    return pending.get(block.index);
  }

  private void visit(Block block, Node node) {
    Map<Node, TableImage> images = imagesOf(block);
    TableImage image = node.inputCount() == 0 ? null : images.get(node.input(0));
    if (image != null && absorb(block, node, image)) {
      return;
    }
    for (int index = 0; index < node.inputCount() && !needsOnlyReferences(node.op); index++) {
      write(block, node.input(index));
    }
    boolean reserves =
        node.op == Op.NEW_TABLE && Tables.fitsOneCell(sizeOf(node, 0), sizeOf(node, 1));
    if (reserves || node.op == Op.CLOSURE) {
      node.op = reserves ? Op.RESERVE : Op.TRY_CLOSURE;
      node.showsLate = true;
      node.exit = null;
      node.shown = describe(block, requireNonNull(node.shown));
    } else if (node.shown != null) {
      for (TableImage seen : reachable(block, node.shown)) {
        write(block, seen.table);
      }
    }
    add(block, node);
    if (reserves) {
      images.put(node, new TableImage(graph, node, sizeOf(node, 0), sizeOf(node, 1)));
    }
  }

  private static int sizeOf(Node table, int part) {
    return (int) table.input(part).number;
  }

  private static boolean needsOnlyReferences(Op op) {
    return op == Op.SAME
        || op == Op.RAW_EQUAL
        || op == Op.TRUTHY
        || op == Op.NOT
        || op == Op.HAS_TYPE
        || op == Op.TYPE_NAME;
  }

  private Node add(Block block, Node node) {
    node.exit = node.exit == null ? null : describe(block, node.exit);
    return block.add(node);
  }

  /** Does an operation on a table's image instead, if the image tells enough. */
  private boolean absorb(Block block, Node node, TableImage image) {
    int offset = (int) node.number;
    return switch (node.op) {
      case PUT ->
          change(
              block,
              image
                  .withWord(offset, node.input(1))
                  .withWord(offset + HashPart.VALUE, node.input(2))
                  .withWord(offset + HashPart.LINK, node.input(3))
                  .withMeta(node.input(4).number));
      case CHAIN -> change(block, image.withWord(offset + HashPart.LINK, node.input(1)));
      case PUT_ITEM -> change(block, image.withWord(Tables.WORDS + offset, node.input(1)));
      case SET_METATABLE -> setMetatable(block, node, image);
      case METATABLE -> replace(node, image.metatable.current());
      case FIELD, LOOKUP, METHOD -> getField(block, node, image);
      case ITEM -> forward(block, node, image, offsetOfItem(node, image));
      case SET_FIELD -> replaceWord(block, node, image, image.find(requireNonNull(node.known)));
      case SET_ITEM ->
          Outcome.typeOf(node.input(2)) == LuaType.NUMBER
              && replaceWord(block, node, image, offsetOfItem(node, image));
      default -> false;
    };
  }

  private boolean change(Block block, TableImage image) {
    imagesOf(block).put(image.table, image);
    return true;
  }

  private static boolean replace(Node node, Node value) {
    node.replaceWith(value);
    return true;
  }

  private static int offsetOfItem(Node access, TableImage image) {
    double index = access.input(1).isConstant() ? Values.toDouble(access.input(1).number) : 0;
    return index >= 1 && index <= image.arraySize ? Tables.WORDS + (int) index - 1 : -1;
  }

  private boolean setMetatable(Block block, Node node, TableImage image) {
    if (image.hasMetatable() || imagesOf(block).containsKey(node.input(1))) {
      return false;
    }
    add(block, graph.make(Op.IS_PLAIN_METATABLE, node.input(1)).orExitAs(node));
    return change(block, image.withMetatable(node.input(1)));
  }

  private boolean getField(Block block, Node node, TableImage image) {
    int offset = image.find(requireNonNull(node.known));
    if (node.op == Op.FIELD) {
      return forward(block, node, image, offset);
    } else if (!image.hasMetatable()) {
      return replace(node, offset < 0 ? graph.constant(NIL) : image.word(offset));
    } else if (offset >= 0) {
      return Outcome.of(graph.isNotNil(image.word(offset))) == Outcome.PASSES
          && replace(node, image.word(offset));
    }
    node.op = Op.INHERITED;
    node.setInput(0, image.metatable);
    add(block, node);
    return true;
  }

  private boolean forward(Block block, Node node, TableImage image, int offset) {
    return requireValue(block, node, image, offset) && replace(node, image.word(offset));
  }

  private boolean replaceWord(Block block, Node node, TableImage image, int offset) {
    return requireValue(block, node, image, offset)
        && change(block, image.withWord(offset, node.input(2)));
  }

  private boolean requireValue(Block block, Node node, TableImage image, int offset) {
    if (offset >= 0) {
      add(block, graph.isNotNil(image.word(offset)).orExitAs(node));
    }
    return offset >= 0;
  }

  /** Adds the stores that make a table, and those that it holds, unless that has been done. */
  private void write(Block block, Node table) {
    TableImage image = imagesOf(block).remove(table.current());
    if (image == null) {
      return;
    }
    Node cell = block.add(graph.make(Op.CELL, image.table));
    for (int offset = Tables.WORDS; offset < image.end(); offset++) {
      block.add(graph.make(Op.WRITE, cell, image.table, image.word(offset)).with(offset));
    }
    block.add(
        graph.make(
            Op.FINISH,
            cell,
            image.table,
            image.table.input(0),
            image.table.input(1),
            image.metatable,
            graph.word(image.meta)));
    for (int offset = Tables.WORDS; offset < image.end(); offset++) {
      write(block, image.word(offset));
    }
  }

  private State describe(Block block, State state) {
    List<TableImage> tables = reachable(block, state);
    return tables.isEmpty() ? state : new State(state, state.copyOfSlots(), tables);
  }

  private List<TableImage> reachable(Block block, State state) {
    List<TableImage> found = new ArrayList<>(0);
    List<Node> values = new ArrayList<>();
    if (!imagesOf(block).isEmpty()) {
      state.addValuesTo(values);
    }
    for (int index = 0; index < values.size(); index++) {
      TableImage image = imagesOf(block).get(values.get(index).origin());
      if (image != null && !found.contains(image)) {
        found.add(image);
        image.addValuesTo(values);
      }
    }
    return found;
  }
}
