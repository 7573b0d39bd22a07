package dev.jlua.vm.jit;

import dev.jlua.vm.heap.CompiledCode;
import dev.jlua.vm.jit.analysis.UpvalueSnapshot;
import org.jspecify.annotations.Nullable;

/** The units that one state runs for one function: instances of one generation's classes. */
final class BoundUnits {
  private static final class Link {
    final int pc;
    final CompiledCode code;
    final @Nullable Link next;

    Link(int pc, CompiledCode code, @Nullable Link next) {
      this.pc = pc;
      this.code = code;
      this.next = next;
    }
  }

  final History history;
  History.Generation generation;

  /** The size of the classes; 0 if there are none. */
  int classBytes;

  /** The upvalues of the closure for which a unit was last bound. */
  @Nullable UpvalueSnapshot upvalues;

  private @Nullable Link first;

  BoundUnits(History history) {
    this.history = history;
    this.generation = history.current();
  }

  @Nullable CompiledCode at(int pc) {
    for (Link link = first; link != null; link = link.next) {
      if (link.pc == pc) {
        return link.code;
      }
    }
    return null;
  }

  boolean holds(CompiledCode code) {
    Link link = first;
    while (link != null && !link.code.equals(code)) {
      link = link.next;
    }
    return link != null;
  }

  void add(int pc, CompiledCode code, int bytes) {
    first = new Link(pc, code, first);
    classBytes += bytes;
  }

  boolean isOutdated() {
    return generation != history.current();
  }

  /** Forgets all units, and goes on with the history's present generation. */
  void clear() {
    first = null;
    classBytes = 0;
    generation = history.current();
  }
}
