package dev.jlua.vm.jit;

import dev.jlua.vm.heap.CompiledCode;
import org.jspecify.annotations.Nullable;

/** What the tier has done with one function. */
final class History {
  /** As an entry's pc: the start of a call. */
  static final int CALL = -1;

  /** A place where the interpreter has asked for code. */
  static final class Entry {
    final int pc;
    final @Nullable Entry next;
    int requests;
    @Nullable Compilation compilation;
    @Nullable CompiledCode code;

    Entry(int pc, @Nullable Entry next) {
      this.pc = pc;
      this.next = next;
    }
  }

  /** How often the function's units have been dropped for falling back too much. */
  int retries;

  /** How often its present units have fallen back. */
  int fallbacks;

  /** The size of their classes. */
  int classBytes;

  private @Nullable Entry first;

  Entry entryAt(int pc) {
    for (Entry entry = first; entry != null; entry = entry.next) {
      if (entry.pc == pc) {
        return entry;
      }
    }
    first = new Entry(pc, first);
    return first;
  }

  void dropUnits() {
    first = null;
    fallbacks = 0;
    classBytes = 0;
  }
}
