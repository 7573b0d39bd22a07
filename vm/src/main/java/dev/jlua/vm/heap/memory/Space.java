package dev.jlua.vm.heap.memory;

import dev.jlua.vm.heap.value.Kind;
import dev.jlua.vm.hint.Inlined;
import org.jspecify.annotations.Nullable;

/** The pages of one kind of object at one size class. */
public final class Space extends Copyable {
  /** How many spaces there can be. */
  public static final int COUNT = 218;

  /**
   * The index of size class 0, a byte for each {@link Kind}. Each has only the classes that it can
   * need, which keeps a new state small. The ninth, that of parts, follows the strings.
   */
  private static final long FIRST_INDEXES =
      116L << 8 | 119L << 16 | 144L << 24 | 176L << 32 | 208L << 40 | 210L << 48 | 213L << 56;

  /** Its place among the current pages. */
  public final int index;

  public final Kind kind;
  final boolean isHuge;

  /** The heap's next space. */
  public @Nullable Space next;

  public @Nullable Page firstWithRoom;

  /** How many cells its pages have, which decides the size of the next page. */
  int cellCount;

  Space(Kind kind, int sizeClass) {
    this.index = indexOf(kind.ordinal(), sizeClass);
    this.kind = kind;
    this.isHuge = sizeClass == SizeClasses.HUGE;
  }

  /** Numbers the space of a kind, given by its ordinal, and a size class. */
  @Inlined
  public static int indexOf(int kind, int sizeClass) {
    return ((int) (FIRST_INDEXES >>> Byte.SIZE * kind) & 0xFF)
        + (kind >> 3) * SizeClasses.COUNT
        + sizeClass;
  }
}
