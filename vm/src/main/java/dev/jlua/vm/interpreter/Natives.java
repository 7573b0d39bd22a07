package dev.jlua.vm.interpreter;

import dev.jlua.vm.hint.Inlined;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Numbers native functions: the library's index above 16 bits of id. A function has the same number
 * in every state, so that shared code can check for it.
 */
public final class Natives {
  /** By a library's class name, and by how many of that class its state had before. */
  private static final Map<String, Integer> INDEXES = new HashMap<>();

  private final Vm vm;
  private final CoreFunctions core = new CoreFunctions();
  private @Nullable NativeLibrary[] libraries = {core};

  Natives(Vm vm) {
    this.vm = vm;
    core.index = 0;
  }

  /** Returns the functions that the VM itself must know. Their numbers are their ids. */
  public NativeLibrary core() {
    return core;
  }

  /**
   * Returns a function's name; "" if the number comes from a state with a library that this lacks.
   */
  public String nameOf(int number) {
    NativeLibrary library = number >>> 16 < libraries.length ? libraries[number >>> 16] : null;
    return library == null ? "" : library.nameOf(number & 0xFFFF);
  }

  /** Makes a library's functions callable in this state, unless they are. */
  public void register(NativeLibrary library) {
    for (String key = library.getClass().getName(); library.index < 0; key += "'") {
      int index = indexOf(key);
      if (index >= libraries.length) {
        libraries = Arrays.copyOf(libraries, index + 8);
      }
      if (libraries[index] == null) {
        libraries[index] = library;
        library.index = index;
      }
    }
  }

  private static synchronized int indexOf(String key) {
    Integer index = INDEXES.get(key);
    if (index == null) {
      index = INDEXES.size() + 1;
      INDEXES.put(key, index);
    }
    return index;
  }

  private NativeLibrary libraryOf(int number) {
    return Objects.requireNonNull(libraries[number >>> 16]);
  }

  int number(NativeLibrary library, int id) {
    register(library);
    return library.index << 16 | id;
  }

  @Inlined
  int invoke(int number) {
    int objectsBefore = vm.heap.objectsSinceFinalizing();
    int results = libraryOf(number).call(vm, number & 0xFFFF);
    if (vm.heap.objectsSinceFinalizing() > objectsBefore && results != Calls.FRAME_STAYS) {
      vm.safepoints.giveFinalizersATurn();
    }
    return results;
  }
}
