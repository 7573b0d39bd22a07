package dev.jlua.chunk.source;

import org.jspecify.annotations.Nullable;

/** The language of source text. Both compile to ordinary chunks of Lua 5.1. */
public enum Dialect {
  /** Exactly Lua 5.1. */
  STANDARD,
  /** Adds goto, break anywhere, empty statements, more escapes and hexadecimal fractions. */
  EXTENDED;

  /** Returns the dialect that the commands call so, or null. */
  public static @Nullable Dialect named(String name) {
    return name.equals("5.1") ? STANDARD : name.equals("extended") ? EXTENDED : null;
  }
}
