package dev.jlua.vm.library.support;

import dev.jlua.vm.heap.function.Closures;
import dev.jlua.vm.interpreter.NativeLibrary;
import dev.jlua.vm.interpreter.Vm;

/** A library whose functions are numbered by their place in a list of names. */
public abstract class Library extends NativeLibrary {
  private final String name;
  private final String[] functionNames;

  /** Makes a library with the name that {@code require} knows it by. */
  protected Library(String name, String[] functionNames) {
    this.name = name;
    this.functionNames = functionNames;
  }

  /** The same, with functions that are named and numbered by the constants of an enum. */
  protected Library(String name, Enum<?>[] functions) {
    this(name, new String[functions.length]);
    for (Enum<?> function : functions) {
      functionNames[function.ordinal()] = function.toString();
    }
  }

  /** Installs the library in a state, and pushes what {@code require} returns for it. */
  public abstract void open(Vm vm);

  @Override
  public String nameOf(int id) {
    return name + "." + functionNames[id];
  }

  /**
   * Pushes the library's global table, with the first {@code count} functions in it. They go in by
   * the reference's order into a table of the reference's size, since {@code pairs} shows both.
   */
  protected final long openTable(Vm vm, int count) {
    long table = ModuleTable.push(vm, name, count);
    defineAll(vm, table, 0, count);
    return table;
  }

  /** Stores the functions from {@code first} up to but not including {@code end} in a table. */
  protected final void defineAll(Vm vm, long table, int first, int end) {
    for (int id = first; id < end; id++) {
      FieldAccess.set(vm, table, functionNames[id], newFunction(vm, id));
    }
  }

  /** Makes one of the functions. A library overrides this to give a function values to keep. */
  protected long newFunction(Vm vm, int id) {
    return vm.newNative(this, id, 0);
  }

  /** Makes a function that keeps one value, which need not be reachable yet. */
  protected final long newFunctionKeeping(Vm vm, int id, long value) {
    vm.push(value);
    long function = vm.newNative(this, id, 1);
    Closures.setUpvalue(vm.heap, function, 0, vm.pop());
    return function;
  }

  /** Makes a function that keeps some strings, so that it need not look them up at each call. */
  protected final long newFunctionKeeping(Vm vm, int id, String... strings) {
    long function = vm.newNative(this, id, strings.length);
    vm.push(function);
    for (int index = 0; index < strings.length; index++) {
      Closures.setUpvalue(vm.heap, function, index, vm.string(strings[index]));
    }
    return vm.pop();
  }

  /** The failure for an id that a library's switch lacks, which is a fault in that library. */
  protected static IllegalArgumentException unknown(int id) {
    return new IllegalArgumentException("no function has the id " + id);
  }

  /** The standard name of a library function, such as {@code io.read}; "" for any other value. */
  public static String nativeName(Vm vm, long value) {
    int number = Closures.nativeNumberOf(vm.heap, value);
    return number == Closures.NOT_NATIVE ? "" : vm.natives.nameOf(number);
  }

  /** A value that the running function keeps. No Lua code can reach or change it. */
  protected static long kept(Vm vm, int index) {
    return Closures.upvalue(vm.heap, vm.callee(), index);
  }
}
