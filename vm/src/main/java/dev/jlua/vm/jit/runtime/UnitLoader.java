package dev.jlua.vm.jit.runtime;

import dev.jlua.vm.interpreter.Vm;
import java.lang.invoke.MethodHandles;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Turns a class file into a {@link Unit}, in this package, whose helpers it may then call. */
public final class UnitLoader {
  /** The state that the unit has as a constant, or null if it is for any. */
  final @Nullable Vm owner;

  final Exit[] exits;
  final CallCounts[] counts;

  private @Nullable Unit first;

  /** Takes what the class will hold in its static fields. */
  public UnitLoader(@Nullable Vm owner, Exit[] exits, CallCounts[] counts) {
    this.owner = owner;
    this.exits = exits;
    this.counts = counts;
  }

  /** Defines a unit's class, and returns the instance that makes the others. */
  public Unit define(byte[] classFile) throws IllegalAccessException {
    // A hidden class is not held by its class loader, so it goes when its instances do.
    MethodHandles.lookup().defineHiddenClassWithClassData(classFile, this, true);
    return Objects.requireNonNull(first);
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
