package dev.jlua.vm.heap;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Numbers the Java objects that heap objects own, so that a word can refer to one. */
final class Partners<T> {
  private final Numbering numbering = new Numbering();
  private @Nullable Object[] objects = new Object[4];

  /** Makes sure that the next {@link #add} needs no memory. */
  void reserve() {
    if (numbering.reserve() == objects.length) {
      objects = Arrays.copyOf(objects, 2 * objects.length);
    }
  }

  void shrink() {
    int length = numbering.fittingLength(objects.length);
    if (length < objects.length) {
      objects = Arrays.copyOf(objects, length);
    }
  }

  /** Takes the objects of a model that has never lost one, under the same numbers. */
  void copyFrom(Partners<T> model) {
    for (int number = 0; number < model.objects.length && model.objects[number] != null; number++) {
      reserve();
      add(model.get(number));
    }
  }

  int add(T object) {
    int number = numbering.take();
    objects[number] = object;
    return number;
  }

  @SuppressWarnings("unchecked") // Only add() stores.
  T get(int number) {
    return (T) Objects.requireNonNull(objects[number]);
  }

  void remove(int number) {
    objects[number] = null;
    numbering.giveBack(number);
  }
}
