package dev.jlua.snapshot;

import org.jspecify.annotations.Nullable;

/** How one object refers to another. */
public enum EdgeType {
  /** From a function to an upvalue; the name is the upvalue's. */
  UPVALUE("context"),
  /** To the value under a whole number, which stands in place of a name. */
  INDEX("element"),
  /** To the value under a string; the name is the string. */
  FIELD("property"),
  /** Any other strong reference: {@code metatable}, {@code local x}, {@code [1.5]} and so on. */
  OTHER("internal"),
  /** A weak key or value. */
  WEAK("weak");

  /** The name of the edge from a table to each of its keys. */
  public static final String KEY = "key";

  private static final EdgeType[] ALL = values();

  private final String type;

  EdgeType(String type) {
    this.type = type;
  }

  /** Returns the DevTools edge type. */
  public String type() {
    return type;
  }

  public static EdgeType ofOrdinal(int ordinal) {
    return ALL[ordinal];
  }

  public static @Nullable EdgeType of(String type) {
    for (EdgeType candidate : ALL) {
      if (candidate.type.equals(type)) {
        return candidate;
      }
    }
    return null;
  }
}
