package dev.jlua.vm.snapshot;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.memory.AddressMap;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.text.NumberText;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The strings of a snapshot, which nodes and edges refer to by index.
 *
 * <p>There can be millions of Lua strings and keys, so those are kept as values and become text
 * only as they are written. Any other name is kept as a signal that leads to its Java string.
 */
final class NameTable {
  private final Heap heap;
  private final IdentityTable identities;
  private final AddressMap objectIndexes;
  private final Map<String, Integer> labelIndexes = new HashMap<>();
  private final List<String> labels = new ArrayList<>();
  private long[] entries = new long[1024];
  private int size;

  NameTable(Heap heap, IdentityTable identities) {
    this.heap = heap;
    this.identities = identities;
    this.objectIndexes = new AddressMap(heap);
    // Takes index 0, which the map of objects uses for "none yet".
    ofLabel("");
  }

  int ofLabel(String label) {
    Integer index = labelIndexes.get(label);
    if (index == null) {
      index = add(Values.FIRST_SIGNAL + labels.size());
      labels.add(label);
      labelIndexes.put(label, index);
    }
    return index;
  }

  /** Names a string by its content, and any other value as a key in brackets. */
  int ofValue(long value) {
    if (!Values.isReference(value)) {
      return add(value);
    }
    if (objectIndexes.get(value) == 0) {
      objectIndexes.put(value, add(value));
    }
    return objectIndexes.get(value);
  }

  private int add(long entry) {
    if (size == entries.length) {
      entries = Arrays.copyOf(entries, size + size / 2);
    }
    entries[size] = entry;
    return size++;
  }

  void write(JsonOutput out) throws IOException {
    for (int index = 0; index < size; index++) {
      out.text(textOf(entries[index])).endRow();
    }
  }

  private String textOf(long entry) {
    if (entry >= Values.FIRST_SIGNAL) {
      return labels.get((int) (entry - Values.FIRST_SIGNAL));
    }
    return switch (Values.type(entry)) {
      case STRING -> TextDecoder.ofString(heap, entry);
      case NUMBER -> "[" + NumberText.toText(Values.toDouble(entry)) + "]";
      case BOOLEAN -> entry == Values.TRUE ? "[true]" : "[false]";
      default -> "[" + Values.type(entry).luaName() + " @" + identities.of(entry) + "]";
    };
  }
}
