package dev.jlua.vm.jit;

import dev.jlua.vm.interpreter.Vm;
import java.lang.invoke.MethodHandles;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The making of one unit. Its results may be read once it {@link #isDone}. */
final class Compilation implements Runnable {
  /** The state that the unit has as a constant, or null if it is for any. */
  final @Nullable Vm owner;

  final UpvalueGuess upvalues;

  /** The instance that makes the others. */
  @Nullable Unit code;

  /** Why there is no code. */
  @Nullable Throwable failure;

  int classBytes;

  private @Nullable Facts facts;
  private volatile boolean isDone;

  Compilation(Vm vm, Facts facts) {
    this.owner = facts.isShared ? null : vm;
    this.upvalues = facts.upvalues;
    this.facts = facts;
  }

  boolean isDone() {
    return isDone;
  }

  @Override
  public void run() {
    try {
      if (!MetaspaceWatch.admitsClass()) {
        return;
      }
      byte[] bytes = UnitClass.write(Objects.requireNonNull(facts));
      classBytes = bytes.length;
      // A hidden class is not held by its loader, so it goes when its instances do.
      MethodHandles.lookup().defineHiddenClassWithClassData(bytes, this, true);
    } catch (IllegalAccessException | RuntimeException | Error refused) {
      code = null;
      failure = refused;
      MetaspaceWatch.refused(refused);
    } finally {
      facts = null;
      isDone = true;
    }
  }

  /** Called by a unit's class as it starts. */
  static Compilation of(MethodHandles.Lookup unit) throws IllegalAccessException {
    return MethodHandles.classData(unit, "_", Compilation.class);
  }

  /** Called by a unit's class with its instance. */
  void accept(Unit unit) {
    code = unit;
  }
}
