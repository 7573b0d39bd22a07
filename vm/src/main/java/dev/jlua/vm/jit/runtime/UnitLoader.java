package dev.jlua.vm.jit.runtime;

import dev.jlua.vm.interpreter.Vm;
import java.lang.invoke.MethodHandles;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Turns a class file into a {@link Unit}, in this package, whose helpers it may then call. */
public final class UnitLoader {
  /** The state that the unit has as a constant, or null if it is for any. */
  final @Nullable Vm owner;

  private @Nullable Unit first;

  private UnitLoader(@Nullable Vm owner) {
    this.owner = owner;
  }

  /** Defines a unit's class, and returns the instance that makes the others. */
  public static Unit define(byte[] classFile, @Nullable Vm owner) throws IllegalAccessException {
    UnitLoader loader = new UnitLoader(owner);
    // A hidden class is not held by its class loader, so it goes when its instances do.
    MethodHandles.lookup().defineHiddenClassWithClassData(classFile, loader, true);
    return Objects.requireNonNull(loader.first);
  }

  /** Called by a unit's class as it starts. */
  static UnitLoader of(MethodHandles.Lookup unit) throws IllegalAccessException {
    return MethodHandles.classData(unit, "_", UnitLoader.class);
  }

  /** Called by a unit's class with its first instance. */
  void accept(Unit unit) {
    first = unit;
  }
}
