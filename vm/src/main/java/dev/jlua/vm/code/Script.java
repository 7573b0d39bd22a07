package dev.jlua.vm.code;

import dev.jlua.chunk.Prototype;
import java.util.HashMap;
import java.util.Map;

/** A verified chunk that may be loaded any number of times, into any states. */
public final class Script {
  /** A JVM that may write a {@code long} in two halves could show a state half an instruction. */
  private static final boolean MAY_SHARE = !"32".equals(System.getProperty("sun.arch.data.model"));

  private static final int MAX_COUNTED_LOADS = 1 << 20;

  /**
   * One loading of the script.
   *
   * @param number how many there have been with this code, this one included
   */
  public record Load(FunctionCode main, int number) {}

  private final Prototype main;

  /** Code holds the hashes of its strings. A JVM has two seeds: none, and that of its sandboxes. */
  private final Map<Long, Load> lastLoadBySeed = new HashMap<>(2);

  public Script(Prototype main) {
    this.main = main;
  }

  public Prototype main() {
    return main;
  }

  /** Returns the code for a state whose strings are hashed with the given seed. */
  public synchronized Load load(long hashSeed) {
    Load last = MAY_SHARE ? lastLoadBySeed.get(hashSeed) : null;
    Load load =
        last == null
            ? new Load(new FunctionCode(main), 1)
            : new Load(last.main(), Math.min(last.number() + 1, MAX_COUNTED_LOADS));
    lastLoadBySeed.put(hashSeed, load);
    return load;
  }
}
