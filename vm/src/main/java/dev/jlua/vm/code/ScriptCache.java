package dev.jlua.vm.code;

import dev.jlua.chunk.Prototype;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds the {@link Script} of a text that has been loaded before, by any state. So a module that
 * each new state requires is compiled once, and warms up once.
 *
 * <p>A text is kept from its second loading on, so that those which never come again cost nothing.
 * A state must not learn what others have loaded. So a script is handed out only to a state that
 * could surely have compiled it: one with no less memory and nesting left than one that did.
 */
public final class ScriptCache {
  public static final ScriptCache SHARED = new ScriptCache();

  /** What the JVM may hold for all texts together, with their code. */
  private static final long MAX_BYTES = 6 << 20;

  private static final int REMEMBERED_TEXTS = 4096;
  private static final int SAMPLED_BYTES = 256;

  /** A text and its chunk name. It is comparable, so that equal hashes cannot make lookups slow. */
  private static final class Key implements Comparable<Key> {
    final byte[] text;
    final byte[] name;
    final int hash;

    Key(byte[] text, byte[] name) {
      this.text = text;
      this.name = name;
      this.hash = Arrays.equals(text, name) ? sample(text) : 31 * sample(text) + sample(name);
    }

    private static int sample(byte[] bytes) {
      int hash = bytes.length;
      for (int at = bytes.length - 1; at >= 0; at -= bytes.length / SAMPLED_BYTES + 1) {
        hash = hash * 0x0100_0193 + bytes[at];
      }
      return hash;
    }

    @Override
    public int compareTo(Key other) {
      int order = Arrays.compare(text, other.text);
      return order != 0 ? order : Arrays.compare(name, other.name);
    }

    @Override
    public boolean equals(@Nullable Object object) {
      return object instanceof Key other && compareTo(other) == 0;
    }

    @Override
    public int hashCode() {
      return hash;
    }
  }

  private record Entry(Script script, long bytes, long enoughMemory, int harmlessNesting) {}

  private final int[] seenHashes = new int[REMEMBERED_TEXTS];
  private final Map<Key, Entry> byLastUse = new LinkedHashMap<>(16, 0.75f, true);
  private long bytes;

  /** Returns the script of a text, if a state with so much memory and nesting would get it. */
  public synchronized @Nullable Script find(byte[] text, byte[] name, long memory, int nesting) {
    Entry entry = byLastUse.isEmpty() ? null : byLastUse.get(new Key(text, name));
    boolean fits =
        entry != null && memory >= entry.enoughMemory && nesting <= entry.harmlessNesting;
    return entry != null && fits ? entry.script : null;
  }

  /** Takes what a state has made of a text, and returns the script that it should load. */
  public synchronized Script add(
      byte[] text, byte[] name, long memory, int nesting, Prototype main) {
    Key key = new Key(text, name);
    Entry known = byLastUse.get(key);
    if (known != null) {
      long enough = Math.min(memory, known.enoughMemory);
      int harmless = Math.max(nesting, known.harmlessNesting);
      byLastUse.put(key, new Entry(known.script, known.bytes, enough, harmless));
      return known.script;
    }
    Script script = new Script(main);
    int place = (key.hash ^ key.hash >>> 16) & (REMEMBERED_TEXTS - 1);
    if (seenHashes[place] != key.hash) {
      seenHashes[place] = key.hash;
      return script;
    }
    long size = text.length + 2L * name.length + measure(main, name);
    if (size <= MAX_BYTES) {
      byLastUse.put(new Key(text.clone(), name.clone()), new Entry(script, size, memory, nesting));
      bytes += size;
      for (Iterator<Entry> oldest = byLastUse.values().iterator(); bytes > MAX_BYTES; ) {
        bytes -= oldest.next().bytes;
        oldest.remove();
      }
    }
    return script;
  }

  /** A chunk brings names of its own, perhaps one for each function. */
  private static long measure(Prototype function, byte @Nullable [] outerName) {
    byte[] name = function.source();
    long size =
        FunctionCode.measure(function) + (name == null || name == outerName ? 0 : name.length);
    for (Prototype child : function.children()) {
      size += measure(child, name);
    }
    return size;
  }
}
