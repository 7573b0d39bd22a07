package dev.jlua.vm.heap;

import dev.jlua.vm.heap.memory.Copyable;
import dev.jlua.vm.heap.memory.Page;
import dev.jlua.vm.heap.value.HeapExhausted;
import dev.jlua.vm.heap.value.Kind;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Makes copies of a small heap that never changes again, is between cycles, and holds no code.
 *
 * <p>No class says how it is copied, so no field can be forgotten. The image finds all parts of the
 * heap once, by reflection, and notes which field refers to which part. A copy is then a clone of
 * each part, with those fields redirected. A part of a kind that cannot be copied is an error.
 */
public final class HeapImage {
  private static final int NOTHING = -1;

  /** A field, or if that is null an array's element, and the part that it refers to. */
  private record Link(int holder, @Nullable Field field, int index, int target) {}

  private final List<Object> parts = new ArrayList<>();
  private final List<Link> links = new ArrayList<>();

  /** The parts that all copies have: those that are never written, and borrowed pages. */
  private final Set<Object> shared = Collections.newSetFromMap(new IdentityHashMap<>());

  /** Packs a heap, and takes its image. */
  public HeapImage(Heap model) {
    model.pages.closeCurrentPages();
    model.pages.restartGrowth();
    for (Page page = model.pages.first(Kind.STRING); page != null; page = page.next) {
      Strings.pack(model, page);
      shared.add(model.byteSegments[page.segment]);
    }
    // A state that ends before its first collection seldom writes to these, and need not copy them.
    for (Kind kind : List.of(Kind.STRING, Kind.NATIVE)) {
      for (Page page = model.pages.first(kind); page != null; page = page.next) {
        if (!model.arrays.isShared(page) && !page.isHosted()) {
          model.pages.lend(page);
          shared.add(page.words);
        }
      }
    }
    shared.add(model.eventNames);
    shared.add(model.eventHashes);
    shared.add(model.segments[0]);
    IdentityHashMap<Object, Integer> numbers = new IdentityHashMap<>();
    numberOf(model, numbers);
    try {
      for (int holder = 0; holder < parts.size(); holder++) {
        findLinks(holder, numbers);
      }
    } catch (IllegalAccessException impossible) {
      throw new IllegalStateException(impossible);
    }
  }

  private void findLinks(int holder, IdentityHashMap<Object, Integer> numbers)
      throws IllegalAccessException {
    Object part = parts.get(holder);
    if (part instanceof Object[] elements) {
      for (int index = 0; index < elements.length; index++) {
        if (needsCopy(elements[index])) {
          links.add(new Link(holder, null, index, numberOf(elements[index], numbers)));
        }
      }
    }
    for (Class<?> type = part.getClass();
        Copyable.class.isAssignableFrom(type);
        type = type.getSuperclass()) {
      for (Field field : type.getDeclaredFields()) {
        if (Modifier.isStatic(field.getModifiers()) || field.getType().isPrimitive()) {
          continue;
        }
        field.setAccessible(true);
        boolean isDropped = Modifier.isTransient(field.getModifiers());
        if (isDropped || needsCopy(field.get(part))) {
          if (Modifier.isFinal(field.getModifiers())) {
            throw new IllegalStateException("a heap's copy cannot set the final " + field);
          }
          links.add(
              new Link(holder, field, 0, isDropped ? NOTHING : numberOf(field.get(part), numbers)));
        }
      }
    }
  }

  private boolean needsCopy(@Nullable Object part) {
    return part != null
        && part != Page.NONE
        && !shared.contains(part)
        && !(part instanceof String || part instanceof Enum || part instanceof HeapExhausted)
        && !(part instanceof long[] words && words.length == 0)
        && !(part instanceof byte[] bytes && bytes.length == 0)
        && !(part instanceof int[] numbers && numbers.length == 0)
        && !(part instanceof Object[] elements && elements.length == 0);
  }

  private int numberOf(Object part, IdentityHashMap<Object, Integer> numbers) {
    Integer known = numbers.putIfAbsent(part, parts.size());
    if (known != null) {
      return known;
    }
    parts.add(part);
    return parts.size() - 1;
  }

  /** Returns a new copy. Any thread may call this. */
  public Heap newHeap() {
    Object[] copies = new Object[parts.size()];
    for (int number = 0; number < copies.length; number++) {
      copies[number] = shallowCopy(parts.get(number));
    }
    try {
      for (Link link : links) {
        Object target = link.target == NOTHING ? null : copies[link.target];
        if (link.field != null) {
          link.field.set(copies[link.holder], target);
        } else {
          ((Object[]) copies[link.holder])[link.index] = target;
        }
      }
    } catch (IllegalAccessException impossible) {
      throw new IllegalStateException(impossible);
    }
    Heap copy = (Heap) copies[0];
    copy.forgetHistory();
    return copy;
  }

  private static Object shallowCopy(Object part) {
    if (part instanceof Copyable copyable) {
      return copyable.shallowCopy();
    } else if (part instanceof long[] words) {
      return words.clone();
    } else if (part instanceof Object[] elements) {
      return elements.clone();
    } else if (part instanceof byte[] bytes) {
      return bytes.clone();
    } else if (part instanceof int[] numbers) {
      return numbers.clone();
    } else if (part instanceof BitSet bits) {
      // Its own clone() may trim the original, which other threads are reading.
      return BitSet.valueOf(bits.toLongArray());
    }
    throw new IllegalStateException("a heap's copy cannot hold a " + part.getClass().getName());
  }
}
