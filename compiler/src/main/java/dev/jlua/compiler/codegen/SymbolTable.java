package dev.jlua.compiler.codegen;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Finds the one {@link Symbol} for a run of bytes, without copying them if it exists. */
public final class SymbolTable {
  /** A symbol, its constant, an array's header and its slots in this table. */
  private static final int BYTES_PER_SYMBOL = 112;

  private final MemoryBudget budget;

  /** Differs from run to run, so that no source can be made to collide; the output ignores it. */
  private final long multiplier = System.nanoTime() * 0x9E3779B97F4A7C15L | 1;

  private @Nullable Symbol[] slots = new Symbol[32];
  private int count;

  public SymbolTable(MemoryBudget budget) {
    this.budget = budget;
  }

  public Symbol intern(String text) {
    return intern(text.getBytes(StandardCharsets.ISO_8859_1), 0, text.length());
  }

  public Symbol intern(byte[] bytes, int from, int to) {
    long mixed = 1;
    for (int i = from; i < to; i++) {
      mixed = (mixed + bytes[i]) * multiplier;
      // A rotation, written out because a new JVM would interpret a call for each byte.
      mixed = mixed << 5 | mixed >>> 59;
    }
    int hash = (int) (mixed * 0x9E3779B97F4A7C15L >>> 32);
    int mask = slots.length - 1;
    int slot = hash & mask;
    for (Symbol known = slots[slot]; known != null; known = slots[slot]) {
      if (known.hash == hash && hasText(known.bytes, bytes, from, to)) {
        return known;
      }
      slot = (slot + 1) & mask;
    }
    budget.charge((long) BYTES_PER_SYMBOL + to - from);
    Symbol symbol = new Symbol(Arrays.copyOfRange(bytes, from, to), hash);
    slots[slot] = symbol;
    if (++count > slots.length / 2) {
      grow();
    }
    return symbol;
  }

  // Names are short, and a plain loop beats Arrays.equals on them.
  private static boolean hasText(byte[] known, byte[] bytes, int from, int to) {
    if (known.length != to - from) {
      return false;
    }
    for (int i = 0; i < known.length; i++) {
      if (known[i] != bytes[from + i]) {
        return false;
      }
    }
    return true;
  }

  private void grow() {
    @Nullable Symbol[] old = slots;
    slots = new Symbol[old.length * 2];
    int mask = slots.length - 1;
    for (Symbol symbol : old) {
      if (symbol != null) {
        int slot = symbol.hash & mask;
        while (slots[slot] != null) {
          slot = (slot + 1) & mask;
        }
        slots[slot] = symbol;
      }
    }
  }
}
