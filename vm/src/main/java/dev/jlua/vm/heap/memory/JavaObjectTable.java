package dev.jlua.vm.heap.memory;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Numbers the Java objects that heap objects own, so that a word can refer to one. */
public final class JavaObjectTable<T> extends Copyable {
  private NumberPool numbering = new NumberPool();
  private @Nullable Object[] objects = new Object[4];

  /** Makes sure that the next {@link #add} needs no memory. */
  public void reserve() {
    if (numbering.reserve() == objects.length) {
      objects = Arrays.copyOf(objects, 2 * objects.length);
    }
  }

  public void shrink() {
    int length = numbering.fittingLength(objects.length);
    if (length < objects.length) {
      objects = Arrays.copyOf(objects, length);
    }
  }

  public int add(T object) {
    int number = numbering.take();
    objects[number] = object;
    return number;
  }

  @SuppressWarnings("unchecked") // Only add() stores.
  public T get(int number) {
    return (T) Objects.requireNonNull(objects[number]);
  }

  public void remove(int number) {
    objects[number] = null;
    numbering.giveBack(number);
  }
}
