package dev.jlua;

import dev.jlua.vm.host.Anchor;
import dev.jlua.vm.host.convert.InterfaceProxy;
import dev.jlua.vm.host.convert.Mismatch;
import java.lang.reflect.Type;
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
    Anchor own = anchor();
    return own.state().tables.get(own, key);
  }

  /**
   * Returns {@code table[key]} as a Java type, as {@link LuaValues#get(int, Class)} does.
   *
   * @throws LuaException if the value is not of that type
   */
  @SuppressWarnings("unchecked") // The class of a primitive cannot cast its wrapper.
  public <T> @Nullable T get(Object key, Class<T> type) {
    Anchor own = anchor();
    try {
      return (T) own.state().tables.get(own, key, type);
    } catch (Mismatch mismatch) {
      throw new LuaException("bad field '" + key + "' (" + mismatch.problem(false) + ")");
    }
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
    Anchor own = anchor();
    return own.state().tables.rawGet(own, key);
  }

  /** Does {@code rawset(table, key, value)}, and returns this table. */
  public LuaTable rawSet(Object key, @Nullable Object value) {
    return store(key, value, true);
  }

  private LuaTable store(Object key, @Nullable Object value, boolean isRaw) {
    Anchor own = anchor();
    own.state().tables.set(own, key, value, isRaw);
    return this;
  }

  /** Returns {@code #table}. */
  public int length() {
    Anchor own = anchor();
    return own.state().tables.length(own);
  }

  /** Returns the keys that the table has now, in the order of {@code pairs}. */
  public List<Object> keys() {
    Anchor own = anchor();
    return own.state().tables.keys(own);
  }

  /**
   * Returns the entries that the table has now, in the order of {@code pairs}. Unlike {@link
   * #toMap}, this copies only one level: the tables in it come as handles.
   */
  public Map<Object, Object> entries() {
    Anchor own = anchor();
    return own.state().tables.entries(own);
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
    Anchor own = anchor();
    Anchor metatable = own.state().tables.metatable(own);
    return metatable == null ? null : new LuaTable(metatable);
  }

  /** Sets the metatable, or removes it for null, and returns this table. */
  public LuaTable setMetatable(@Nullable LuaTable metatable) {
    Anchor own = anchor();
    own.state().tables.setMetatable(own, metatable == null ? null : metatable.anchor());
    return this;
  }

  /**
   * Returns an instance of an interface whose abstract methods call {@code table:name(arguments)}.
   * The function is looked up at each call.
   *
   * @throws IllegalArgumentException if the type is not an interface
   */
  public <T> T as(Class<T> type) {
    return type.cast(InterfaceProxy.implement(type, this::callMethod));
  }

  private @Nullable Object callMethod(String name, @Nullable Object[] arguments, Type wanted) {
    @Nullable Object[] all = new Object[1 + arguments.length];
    all[0] = this;
    System.arraycopy(arguments, 0, all, 1, arguments.length);
    try (LuaFunction method = get(name, LuaFunction.class)) {
      if (method == null) {
        throw new LuaException("attempt to call method '" + name + "' (a nil value)");
      }
      return method.call(all).resultAs(wanted);
    }
  }

  Object copy(Type type) {
    Anchor own = anchor();
    return own.state().tables.copy(own, type);
  }

  private Object copyOrFail(Class<?> type) {
    try {
      return copy(type);
    } catch (Mismatch mismatch) {
      throw new LuaException(mismatch.problem(false));
    }
  }
}
