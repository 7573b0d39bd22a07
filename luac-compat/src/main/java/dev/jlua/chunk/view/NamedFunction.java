package dev.jlua.chunk.view;

import dev.jlua.chunk.Prototype;
import java.util.ArrayList;
import java.util.List;

/**
 * A function and its place in a chunk.
 *
 * @param path {@code main}, or such as {@code main/2/1} for the first child of its second child
 * @param function the function
 */
public record NamedFunction(String path, Prototype function) {
  public static NamedFunction main(Prototype main) {
    return new NamedFunction("main", main);
  }

  /** Returns a chunk's functions in the order of the file: each before its children. */
  static List<NamedFunction> all(Prototype main) {
    List<NamedFunction> functions = new ArrayList<>();
    main(main).addTo(functions);
    return functions;
  }

  public NamedFunction child(int index) {
    return new NamedFunction(path + "/" + (index + 1), function.children()[index]);
  }

  /** Returns such as {@code main/2 (lines 10-14)}. */
  public String title() {
    return function.lineDefined() == 0
        ? path
        : path + " (lines " + function.lineDefined() + "-" + function.lastLineDefined() + ")";
  }

  private void addTo(List<NamedFunction> functions) {
    functions.add(this);
    for (int index = 0; index < function.children().length; index++) {
      child(index).addTo(functions);
    }
  }
}
