package dev.jlua.vm.jit;

import static java.util.Objects.requireNonNull;

import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.jit.analysis.KnownValue;
import dev.jlua.vm.jit.analysis.UnitRequest;
import dev.jlua.vm.jit.emit.UnitClassWriter;
import dev.jlua.vm.jit.runtime.CallCounts;
import dev.jlua.vm.jit.runtime.Exit;
import dev.jlua.vm.jit.runtime.Unit;
import dev.jlua.vm.jit.runtime.UnitLoader;
import org.jspecify.annotations.Nullable;

/** The making of one unit. Its results may be read once it {@link #isDone}. */
final class Compilation implements Runnable {
  /** The state that the unit has as a constant, or null if it is for any. */
  private final @Nullable Vm owner;

  /** What the unit takes for granted about its function's upvalues. */
  final @Nullable KnownValue[] upvalues;

  /** The instance that makes the others. */
  @Nullable Unit code;

  /** Why there is no code. */
  @Nullable Throwable failure;

  /** The intermediate form as text, if that was asked for. */
  @Nullable String listing;

  int classBytes;

  /** The most values that the unit sets aside for an exit. */
  int keptCount;

  private final boolean isListed;
  private @Nullable UnitRequest request;
  private volatile boolean isDone;

  Compilation(Vm vm, UnitRequest request, boolean isListed) {
    this.owner = request.purpose.isShared() ? null : vm;
    this.upvalues = request.facts.upvalues;

    this.request = request;
    this.isListed = isListed;
  }

  boolean isShared() {
    return owner == null;
  }

  boolean isDone() {
    return isDone;
  }

  @Override
  public void run() {
    try {
      if (MetaspaceWatch.SHARED.admitsClass()) {
        compile(new UnitCompiler(requireNonNull(request)));
      }
    } catch (IllegalAccessException | RuntimeException | Error refused) {
      failure = refused;
      MetaspaceWatch.SHARED.refused(refused);
    } finally {
      request = null;
      isDone = true;
    }
  }

  private void compile(UnitCompiler compiler) throws IllegalAccessException {
    UnitClassWriter unit = compiler.compile();
    byte[] bytes = unit.finish();
    Exit[] exits = unit.exits.toArray(new Exit[0]);
    for (Exit exit : exits) {
      keptCount = Math.max(keptCount, exit.keptCount);
    }
    classBytes = bytes.length;
    listing = isListed ? compiler.listing() : null;
    code = new UnitLoader(owner, exits, unit.counts.toArray(new CallCounts[0])).define(bytes);
  }
}
