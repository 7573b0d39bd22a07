package dev.jlua.vm.jit.ir;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.table.ConstructorLayout;
import dev.jlua.vm.heap.table.HashPart;
import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.jit.analysis.KnownValue;
import java.util.Arrays;
import java.util.List;

/** What a reserved cell would hold by now if its table had been written. An image never changes. */
public final class TableImage {
  public final Node table;
  public final int arraySize;
  public final int nodeCount;

  /** The table's second word, without the metatable. */
  public final long meta;

  public final Node metatable;

  /** The array and the nodes, by their offsets in the cell from {@link Tables#WORDS} on. */
  private final Node[] words;

  /** Makes the image of an empty table. */
  public TableImage(Graph graph, Node table, int arraySize, int nodeCount) {
    this.table = table;
    this.arraySize = arraySize;
    this.nodeCount = nodeCount;
    this.meta = new ConstructorLayout(arraySize, nodeCount).meta();
    this.metatable = graph.constant(NIL);
    this.words = new Node[arraySize + nodeCount * HashPart.SIZE];
    Arrays.fill(words, metatable);
    for (int link = arraySize + HashPart.LINK; link < words.length; link += HashPart.SIZE) {
      words[link] = graph.word(0);
    }
  }

  private TableImage(TableImage before, Node[] words, long meta, Node metatable) {
    this.table = before.table;
    this.arraySize = before.arraySize;
    this.nodeCount = before.nodeCount;
    this.words = words;
    this.meta = meta;
    this.metatable = metatable;
  }

  /** Returns the offset after the cell's last word. */
  public int end() {
    return Tables.WORDS + words.length;
  }

  public Node word(int offset) {
    return words[offset - Tables.WORDS].current();
  }

  public TableImage withWord(int offset, Node value) {
    Node[] changed = words.clone();
    changed[offset - Tables.WORDS] = value;
    return new TableImage(this, changed, meta, metatable);
  }

  public TableImage withMeta(long newMeta) {
    return new TableImage(this, words, newMeta, metatable);
  }

  public TableImage withMetatable(Node newMetatable) {
    return new TableImage(this, words, meta, newMetatable);
  }

  public boolean hasMetatable() {
    return !metatable.is(NIL);
  }

  /** Returns the offset of the value under a name, or -1. */
  public int find(KnownValue name) {
    for (int node = Tables.WORDS + arraySize; node < end(); node += HashPart.SIZE) {
      KnownValue key = word(node).asKnown();
      if (key != null && key.value == name.value) {
        return node + HashPart.VALUE;
      }
    }
    return -1;
  }

  public void addValuesTo(List<Node> values) {
    values.add(table);
    values.add(metatable.current());
    for (Node word : words) {
      values.add(word.current());
    }
  }
}
