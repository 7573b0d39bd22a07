package dev.jlua.vm.host.binding;

import static dev.jlua.vm.host.convert.Coercion.NO_FIT;

import dev.jlua.vm.host.convert.Coercion;
import dev.jlua.vm.host.convert.GenericTypes;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The methods of one name, or the constructors. A call takes the one that its arguments fit at the
 * least cost; of equals, the more specific, and then the first in alphabetical order.
 */
final class Overloads {
  /** As in Java, arguments are gathered into an array only if no fixed list takes them. */
  private static final int GATHERING_COST = 1000;

  private final String name;
  private final List<Choice> choices = new ArrayList<>();
  private final @Nullable Choice only;

  /** One way to call one overload. One with varargs has two: with the array, or with its items. */
  static final class Choice {
    private final Executable executable;
    private final Class<?>[] classes;
    private final Type[] types;
    private final boolean gathers;

    private Choice(Executable executable, boolean gathers) {
      this.executable = executable;
      this.gathers = gathers;
      classes = executable.getParameterTypes();
      Type[] generic = executable.getGenericParameterTypes();
      types = generic.length == classes.length ? generic : classes;
    }

    int parameterCount() {
      return classes.length;
    }

    /** Returns how many parameters take one argument each. */
    int fixedCount() {
      return gathers ? classes.length - 1 : classes.length;
    }

    /** Returns the class that takes an argument, counted from 0. */
    Class<?> classAt(int index) {
      return index < fixedCount() ? classes[index] : classes[fixedCount()].getComponentType();
    }

    Type typeAt(int index) {
      return index < fixedCount() ? types[index] : GenericTypes.component(types[fixedCount()]);
    }

    boolean isVoid() {
      return executable instanceof Method method && method.getReturnType() == void.class;
    }

    @Nullable Object invoke(@Nullable Object target, @Nullable Object[] arguments)
        throws ReflectiveOperationException {
      return executable instanceof Method method
          ? method.invoke(target, arguments)
          : ((Constructor<?>) executable).newInstance(arguments);
    }

    private boolean takes(int count) {
      return gathers ? count >= fixedCount() : count == classes.length;
    }

    private long cost(@Nullable Object[] values, Coercion coercion) {
      long total = gathers ? GATHERING_COST : 0;
      for (int index = 0; index < values.length; index++) {
        int cost = coercion.cost(values[index], classAt(index));
        if (cost == NO_FIT) {
          return NO_FIT;
        }
        total += cost;
      }
      return total;
    }

    private boolean isNarrowerThan(Choice other, int count) {
      boolean differs = false;
      for (int index = 0; index < count; index++) {
        if (!other.classAt(index).isAssignableFrom(classAt(index))) {
          return false;
        }
        differs |= other.classAt(index) != classAt(index);
      }
      return differs;
    }
  }

  Overloads(String name, List<Executable> executables) {
    this.name = name;
    List<Executable> sorted =
        executables.stream().distinct().sorted(Comparator.comparing(Object::toString)).toList();
    for (Executable executable : sorted) {
      choices.add(new Choice(executable, false));
      if (executable.isVarArgs()) {
        choices.add(new Choice(executable, true));
      }
    }
    only = sorted.size() == 1 ? choices.get(choices.size() - 1) : null;
  }

  String name() {
    return name;
  }

  /**
   * Returns the overload for these arguments, or null. If there is just one, it is returned even if
   * they do not fit, so that the caller can say which of them is wrong.
   */
  @Nullable Choice choose(@Nullable Object[] values, Coercion coercion) {
    Choice best = null;
    long bestCost = Long.MAX_VALUE;
    for (Choice choice : choices) {
      long cost = choice.takes(values.length) ? choice.cost(values, coercion) : NO_FIT;
      if (cost != NO_FIT
          && (best == null
              || cost < bestCost
              || (cost == bestCost && choice.isNarrowerThan(best, values.length)))) {
        best = choice;
        bestCost = cost;
      }
    }
    if (best == null && only != null && (only.gathers || values.length <= only.fixedCount())) {
      return only;
    }
    return best;
  }
}
