package dev.jlua.vm.interpreter;

/** A rule of later Luas. Each is off by default, since programs can see the rule of 5.1. */
public enum Extension {
  /** The value under a weak key lives only as long as the key is reachable from elsewhere. */
  EPHEMERONS,
  /** A table is finalized if its metatable has a {@code __gc} when it is set. */
  TABLE_GC,
  /** {@code pairs} and {@code ipairs} honour {@code __pairs} and {@code __ipairs}. */
  PAIRS,
  /** A coroutine may yield across {@code pcall}, metamethods and iterators. */
  YIELDABLE
}
