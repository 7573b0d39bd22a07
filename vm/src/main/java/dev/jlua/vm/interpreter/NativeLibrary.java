package dev.jlua.vm.interpreter;

/**
 * A family of functions written in Java, told apart by small ids. One class with a switch loads
 * much faster than a class or lambda for each function. An instance belongs to one state.
 */
public abstract class NativeLibrary {
  /** Its place in its state's {@link Natives}, once it has made a function. */
  int index = -1;

  /**
   * Runs a function; see {@link Vm}.
   *
   * @return how many values on top of the stack are its results, or what {@link Coroutines#suspend}
   *     returned
   */
  public abstract int call(Vm vm, int id);

  /** Returns a function's standard name, such as {@code math.floor} or {@code type}. */
  public abstract String nameOf(int id);
}
