package dev.jlua.vm.interpreter;

import java.util.Arrays;

/** Numbers a state's native functions: the library's index above 16 bits of id. */
public final class Natives {
  private final Vm vm;
  private final CoreFunctions core = new CoreFunctions();
  private NativeLibrary[] libraries = {core};

  Natives(Vm vm) {
    this.vm = vm;
    core.index = 0;
  }

  /** Returns the functions that the VM itself must know. Their numbers are their ids. */
  public NativeLibrary core() {
    return core;
  }

  public String nameOf(int number) {
    return libraries[number >>> 16].nameOf(number & 0xFFFF);
  }

  /** Gives a library the next index, unless it has one. */
  public void register(NativeLibrary library) {
    if (library.index < 0) {
      library.index = libraries.length;
      libraries = Arrays.copyOf(libraries, libraries.length + 1);
      libraries[library.index] = library;
    }
  }

  int number(NativeLibrary library, int id) {
    register(library);
    return library.index << 16 | id;
  }

  int invoke(int number) {
    int objectsBefore = vm.heap.objectsSinceFinalizing();
    int results = libraries[number >>> 16].call(vm, number & 0xFFFF);
    if (vm.heap.objectsSinceFinalizing() > objectsBefore && results != Calls.FRAME_STAYS) {
      vm.safepoints.giveFinalizersATurn();
    }
    return results;
  }
}
