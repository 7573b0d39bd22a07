package dev.jlua.vm.host;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.table.Metatables;
import dev.jlua.vm.heap.table.TableTraversal;
import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.host.convert.Mismatch;
import dev.jlua.vm.interpreter.Faults;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads and writes a state's tables for the host, converting keys and values on their way. */
public final class TableAccess {
  private final HostState state;
  private final Heap heap;

  TableAccess(HostState state) {
    this.state = state;
    this.heap = state.heap;
  }

  public @Nullable Object get(Anchor table, Object key) {
    return state.perform(() -> state.toJava.value(lookUp(table, key)));
  }

  /** Returns a field as a type, or throws {@link Mismatch}. */
  public @Nullable Object get(Anchor table, Object key, Type type) {
    return state.perform(() -> state.toJava.convert(lookUp(table, key), type));
  }

  private long lookUp(Anchor anchor, Object key) {
    long table = anchor.pushOnto(state);
    long luaKey = state.toLua.push(key);
    long value = Tables.get(heap, table, luaKey);
    if (value == Values.NIL && Tables.hasMetatable(heap, table)) {
      return state.calls.operate(HostLibrary.INDEX, table, luaKey);
    }
    state.vm.push(value);
    return value;
  }

  public @Nullable Object rawGet(Anchor table, Object key) {
    return state.perform(
        () -> state.toJava.value(Tables.get(heap, table.pushOnto(state), state.toLua.push(key))));
  }

  public void set(Anchor anchor, Object key, @Nullable Object value, boolean isRaw) {
    long mark = state.enter();
    try {
      long table = anchor.pushOnto(state);
      long luaKey = state.toLua.push(key);
      long luaValue = state.toLua.push(value);
      if (!isRaw && Tables.hasMetatable(heap, table)) {
        state.calls.operate(HostLibrary.ASSIGN, table, luaKey, luaValue);
      } else if (Tables.isValidKey(luaKey)) {
        Tables.set(heap, table, luaKey, luaValue);
      } else {
        throw Faults.invalidKey(state.vm, luaKey);
      }
    } catch (RuntimeException | OutOfMemoryError thrown) {
      throw state.translate(thrown);
    } finally {
      state.leave(mark);
    }
  }

  public int length(Anchor table) {
    return state.perform(() -> Tables.length(heap, table.pushOnto(state)));
  }

  public List<Object> keys(Anchor anchor) {
    return state.perform(
        () -> {
          long table = anchor.pushOnto(state);
          List<Object> keys = new ArrayList<>();
          int at = TableTraversal.firstEntryFrom(heap, table, 0);
          while (at != TableTraversal.END) {
            long key = TableTraversal.keyAt(heap, table, at);
            keys.add(Objects.requireNonNull(state.toJava.value(key)));
            at = TableTraversal.firstEntryFrom(heap, table, at + 1);
          }
          return keys;
        });
  }

  public Map<Object, Object> entries(Anchor table) {
    return state.perform(() -> state.toJava.entries(table.pushOnto(state)));
  }

  /** Returns a deep copy as a container type, or throws {@link Mismatch}. */
  public Object copy(Anchor table, Type type) {
    return Objects.requireNonNull(
        state.perform(() -> state.toJava.convert(table.pushOnto(state), type)));
  }

  /** Returns an anchor for a new handle of the metatable, or null. */
  public @Nullable Anchor metatable(Anchor table) {
    return state.perform(
        () -> {
          long metatable = Tables.metatable(heap, table.pushOnto(state));
          return metatable == Values.NIL ? null : state.anchors.share(metatable);
        });
  }

  public void setMetatable(Anchor table, @Nullable Anchor metatable) {
    long mark = state.enter();
    try {
      Metatables.set(heap, table.pushOnto(state), state.toLua.push(metatable));
    } catch (RuntimeException | OutOfMemoryError thrown) {
      throw state.translate(thrown);
    } finally {
      state.leave(mark);
    }
  }
}
