package dev.jlua.vm.jit.analysis;

import dev.jlua.vm.heap.function.Closures;
import org.jspecify.annotations.Nullable;

/** What the compiler knows of a constant, or of an upvalue that never changes. */
public final class KnownValue {
  /** The value. In a unit for any state, a reference is a {@link Values#standIn}. */
  public final long value;

  /** The library function that it is, or {@link Closures#NOT_NATIVE}. */
  public final int nativeNumber;

  /** If it is a Lua closure, the {@link Proto#mark} of its function; else 0. */
  public final long mark;

  /** If it is one of a function's strings, which are interned: its hash. */
  public final int hash;

  /** If it is such a string: its first bytes. */
  public final @Nullable String text;

  public KnownValue(long value, int nativeNumber, long mark) {
    this.value = value;
    this.nativeNumber = nativeNumber;
    this.mark = mark;
    this.hash = 0;
    this.text = null;
  }

  public KnownValue(long value, int hash, String text) {
    this.value = value;
    this.nativeNumber = Closures.NOT_NATIVE;
    this.mark = 0;
    this.hash = hash;
    this.text = text;
  }

  public boolean isName() {
    return text != null;
  }
}
