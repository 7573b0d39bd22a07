package dev.jlua.vm.jit;

import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.jit.analysis.UnitRequest;
import dev.jlua.vm.jit.analysis.UpvalueGuess;
import dev.jlua.vm.jit.emit.UnitClassWriter;
import dev.jlua.vm.jit.runtime.Unit;
import dev.jlua.vm.jit.runtime.UnitLoader;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The making of one unit. Its results may be read once it {@link #isDone}. */
final class Compilation implements Runnable {
  /** The state that the unit has as a constant, or null if it is for any. */
  private final @Nullable Vm owner;

  final UpvalueGuess upvalues;

  /** The instance that makes the others. */
  @Nullable Unit code;

  /** Why there is no code. */
  @Nullable Throwable failure;

  int classBytes;

  private @Nullable UnitRequest facts;
  private volatile boolean isDone;

  Compilation(Vm vm, UnitRequest facts) {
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
      if (!MetaspaceWatch.SHARED.admitsClass()) {
        return;
      }
      byte[] bytes = UnitClassWriter.write(Objects.requireNonNull(facts));
      classBytes = bytes.length;
      code = UnitLoader.define(bytes, owner);
    } catch (IllegalAccessException | RuntimeException | Error refused) {

      failure = refused;
      MetaspaceWatch.SHARED.refused(refused);
    } finally {
      facts = null;
      isDone = true;
    }
  }
}
