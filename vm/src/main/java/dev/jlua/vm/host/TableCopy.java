package dev.jlua.vm.host;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.table.TableTraversal;
import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.host.convert.Coercion;
import dev.jlua.vm.host.convert.GenericTypes;
import dev.jlua.vm.host.convert.Mismatch;
import dev.jlua.vm.host.convert.NumberFit;
import java.lang.reflect.Array;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One deep copy of a table into Java containers. The script chose the table's shape, so the copy's
 * size and time must follow what the table takes in the heap: shared parts stay shared, nothing is
 * hashed by its contents, and a list may not be mostly holes.
 */
final class TableCopy {
  private static final Object IN_PROGRESS = new Object();
  private static final int FREE_HOLES = 1024;

  private final HostState state;
  private final Heap heap;
  private final Map<Source, Object> copies = new HashMap<>();
  private int depth;

  private record Source(long value, Type type) {}

  TableCopy(HostState state) {
    this.state = state;
    this.heap = state.heap;
  }

  /** Converts a value. It stays pinned until the caller leaves the state. */
  @Nullable Object item(long value, Type type) {
    Class<?> raw = GenericTypes.erase(type);
    boolean isCopied = Values.isTable(value) && (raw == Object.class || Coercion.isContainer(raw));
    if (!isCopied && !Values.isLongString(value) && !NumberFit.isUnbounded(raw)) {
      return state.api.coercion().convert(state.toJava.value(value), type);
    }
    Source source = new Source(value, type);
    Object copy = copies.putIfAbsent(source, IN_PROGRESS);
    if (copy == IN_PROGRESS) {
      throw new Mismatch("cannot copy a table that contains itself");
    }
    if (copy == null) {
      heap.pin(value);
      copy =
          isCopied
              ? table(value, type)
              : state.api.coercion().convert(state.toJava.value(value), type);
      copies.put(source, copy);
    }
    return copy;
  }

  private Object table(long table, Type type) {
    if (++depth > ToLua.MAX_DEPTH) {
      throw new Mismatch("tables nest more than " + ToLua.MAX_DEPTH + " deep");
    }
    Class<?> raw = GenericTypes.erase(type);
    boolean isMap = raw == Map.class || (raw == Object.class && !isSequence(table));
    Object copy = isMap ? map(table, type) : sequence(table, type);
    depth--;
    return copy;
  }

  private boolean isSequence(long table) {
    int length = Tables.length(heap, table);
    int count = 0;
    for (int at = next(table, -1); at != TableTraversal.END; at = next(table, at)) {
      double key = Values.toDouble(TableTraversal.keyAt(heap, table, at));
      if (!(key >= 1 && key <= length && key == Math.rint(key))) {
        return false;
      }
      count++;
    }
    return count > 0 && count == length;
  }

  private int next(long table, int position) {
    return TableTraversal.firstEntryFrom(heap, table, position + 1);
  }

  private Object map(long table, Type type) {
    Map<@Nullable Object, @Nullable Object> map = new LinkedHashMap<>();
    for (int at = next(table, -1); at != TableTraversal.END; at = next(table, at)) {
      long value = TableTraversal.valueAt(heap, table, at);
      // In a weak table, making the key's handle could collect the value.
      state.vm.push(value);
      Object key = hashed(TableTraversal.keyAt(heap, table, at), GenericTypes.argument(type, 0));
      map.put(key, item(value, GenericTypes.argument(type, 1)));
      state.vm.pop();
    }
    return map;
  }

  /** A table that is a key or a set's member stays a handle, unless the type asks for a copy. */
  private @Nullable Object hashed(long value, Type type) {
    return Values.isTable(value) && GenericTypes.erase(type) == Object.class
        ? state.toJava.value(value)
        : item(value, type);
  }

  private Object sequence(long table, Type type) {
    int length = Tables.length(heap, table);
    long capacity = (long) Tables.arraySize(heap, table) + Tables.nodeCount(heap, table);
    if (length > capacity + FREE_HOLES) {
      throw new Mismatch("table is too sparse for a list");
    }
    Class<?> raw = GenericTypes.erase(type);
    Type itemType = raw.isArray() ? GenericTypes.component(type) : GenericTypes.argument(type, 0);
    List<@Nullable Object> items = new ArrayList<>(length);
    for (int index = 1; index <= length; index++) {
      long value = Tables.getIndex(heap, table, index);
      items.add(raw == Set.class ? hashed(value, itemType) : item(value, itemType));
    }
    if (!raw.isArray()) {
      return raw == Set.class ? new LinkedHashSet<>(items) : items;
    }
    Object array = Array.newInstance(raw.getComponentType(), length);
    for (int index = 0; index < length; index++) {
      Array.set(array, index, items.get(index));
    }
    return array;
  }
}
