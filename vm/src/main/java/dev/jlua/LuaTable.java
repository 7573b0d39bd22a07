package dev.jlua;

import dev.jlua.vm.heap.TableTraversal;
import dev.jlua.vm.heap.Tables;
import dev.jlua.vm.heap.Values;
import dev.jlua.vm.interpreter.Faults;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A table. Keys and values are <a href="package-summary.html#values">converted</a> on their way.
 * Only {@code get}, {@code set} and {@code define} heed metamethods, so only they can run Lua code.
 */
public final class LuaTable extends LuaHandle {
  LuaTable(Anchor anchor) {
    super(anchor);
  }

  /** Returns {@code table[key]}. */
  public @Nullable Object get(Object key) {
    State state = state();
    return state.perform(() -> state.toJava.value(lookUp(state, key)));
  }

  /**
   * Returns {@code table[key]} as a Java type, as {@link LuaValues#get(int, Class)} does.
   *
   * @throws LuaException if the value is not of that type
   */
  @SuppressWarnings("unchecked") // The class of a primitive cannot cast its wrapper.
  public <T> @Nullable T get(Object key, Class<T> type) {
    State state = state();
    try {
      return (T) state.perform(() -> state.toJava.convert(lookUp(state, key), type));
    } catch (Coercion.Mismatch mismatch) {
      throw new LuaException("bad field '" + key + "' (" + mismatch.problem(false) + ")");
    }
  }

  private long lookUp(State state, Object key) {
    long table = pushOnto(state);
    long luaKey = state.toLua.push(key);
    long value = Tables.get(state.heap, table, luaKey);
    if (value == Values.NIL && Tables.hasMetatable(state.heap, table)) {
      return state.operate(HostFunctions.INDEX, table, luaKey);
    }
    state.vm.push(value);
    return value;
  }

  /** Does {@code table[key] = value}, and returns this table. */
  public LuaTable set(Object key, @Nullable Object value) {
    return store(key, value, false);
  }

  /** Sets a field to a Java function, and returns this table. It is {@link #set} for lambdas. */
  public LuaTable define(String name, JavaFunction function) {
    return set(name, Objects.requireNonNull(function));
  }

  /** Returns {@code rawget(table, key)}. */
  public @Nullable Object rawGet(Object key) {
    State state = state();
    return state.perform(
        () -> state.toJava.value(Tables.get(state.heap, pushOnto(state), state.toLua.push(key))));
  }

  /** Does {@code rawset(table, key, value)}, and returns this table. */
  public LuaTable rawSet(Object key, @Nullable Object value) {
    return store(key, value, true);
  }

  private LuaTable store(Object key, @Nullable Object value, boolean isRaw) {
    State state = state();
    long mark = state.enter();
    try {
      long table = pushOnto(state);
      long luaKey = state.toLua.push(key);
      long luaValue = state.toLua.push(value);
      if (!isRaw && Tables.hasMetatable(state.heap, table)) {
        state.operate(HostFunctions.ASSIGN, table, luaKey, luaValue);
      } else if (Tables.isValidKey(luaKey)) {
        Tables.set(state.heap, table, luaKey, luaValue);
      } else {
        throw Faults.invalidKey(state.vm, luaKey);
      }
      return this;
    } catch (RuntimeException | OutOfMemoryError thrown) {
      throw state.translate(thrown);
    } finally {
      state.leave(mark);
    }
  }

  /** Returns {@code #table}. */
  public int length() {
    State state = state();
    return state.perform(() -> Tables.length(state.heap, pushOnto(state)));
  }

  /** Returns the keys that the table has now, in the order of {@code pairs}. */
  public List<Object> keys() {
    State state = state();
    return state.perform(
        () -> {
          long table = pushOnto(state);
          List<Object> keys = new ArrayList<>();
          int at = TableTraversal.firstEntryFrom(state.heap, table, 0);
          while (at != TableTraversal.END) {
            long key = TableTraversal.keyAt(state.heap, table, at);
            keys.add(Objects.requireNonNull(state.toJava.value(key)));
            at = TableTraversal.firstEntryFrom(state.heap, table, at + 1);
          }
          return keys;
        });
  }

  /**
   * Returns the entries that the table has now, in the order of {@code pairs}. Unlike {@link #toMap},
   * this copies only one level: the tables in it come as handles.
   */
  public Map<Object, Object> entries() {
    State state = state();
    return state.perform(() -> state.toJava.entries(pushOnto(state)));
  }

  /**
   * Copies the items from 1 to {@link #length}, and the tables in them as {@link #toMap} does.
   *
   * @throws LuaException if a table contains itself, or tables nest more than 200 deep
   */
  @SuppressWarnings("unchecked") // A raw List is copied as a list of objects.
  public List<@Nullable Object> toList() {
    return (List<@Nullable Object>) copyOrFail(List.class);
  }

  /**
   * Copies all entries, in the order of {@code pairs}. A table among the values becomes a {@code
   * List} if its keys are 1 to n, and otherwise, or if it is empty, a {@code Map}. A table or long
   * string that occurs twice is copied once.
   *
   * @throws LuaException if a table contains itself, or tables nest more than 200 deep
   */
  @SuppressWarnings("unchecked") // A raw Map is copied as a map of objects.
  public Map<Object, Object> toMap() {
    return (Map<Object, Object>) copyOrFail(Map.class);
  }

  /** Returns the metatable, whatever its {@code __metatable} says, or null. */
  public @Nullable LuaTable metatable() {
    State state = state();
    return (LuaTable)
        state.perform(() -> state.toJava.value(Tables.metatable(state.heap, pushOnto(state))));
  }

  /** Sets the metatable, or removes it for null, and returns this table. */
  public LuaTable setMetatable(@Nullable LuaTable metatable) {
    State state = state();
    return state.perform(
        () -> {
          state.heap.metatables().set(pushOnto(state), state.toLua.push(metatable));
          return this;
        });
  }

  /**
   * Returns an instance of an interface whose abstract methods call {@code table:name(arguments)}.
   * The function is looked up at each call.
   *
   * @throws IllegalArgumentException if the type is not an interface
   */
  public <T> T as(Class<T> type) {
    return type.cast(Callback.implement(type, this::callMethod));
  }

  private LuaValues callMethod(String name, @Nullable Object[] arguments) {
    @Nullable Object[] all = new Object[1 + arguments.length];
    all[0] = this;
    System.arraycopy(arguments, 0, all, 1, arguments.length);
    try (LuaFunction method = get(name, LuaFunction.class)) {
      if (method == null) {
        throw new LuaException("attempt to call method '" + name + "' (a nil value)");
      }
      return method.call(all);
    }
  }

  Object copy(Type type) {
    State state = state();
    return Objects.requireNonNull(state.perform(() -> state.toJava.convert(pushOnto(state), type)));
  }

  private Object copyOrFail(Class<?> type) {
    try {
      return copy(type);
    } catch (Coercion.Mismatch mismatch) {
      throw new LuaException(mismatch.problem(false));
    }
  }
}
