package dev.jlua;

import dev.jlua.vm.heap.value.LuaType;
import dev.jlua.vm.host.Anchor;
import dev.jlua.vm.host.ApiTypes;
import dev.jlua.vm.host.HostState;
import dev.jlua.vm.host.convert.Coercion;
import dev.jlua.vm.host.convert.ResultMaker;
import dev.jlua.vm.host.error.Failure;
import dev.jlua.vm.interpreter.error.StackTrace;
import org.jspecify.annotations.Nullable;

/** Makes and recognises this package's types for {@code dev.jlua.vm.host}, which lies below it. */
final class ApiBridge implements ApiTypes, ResultMaker<LuaValues> {
  static final ApiBridge INSTANCE = new ApiBridge();

  /** Made in advance, for when the JVM has no room even for an exception. */
  private final LuaException spare = new LuaException(Failure.ofMemory(null), false);

  private ApiBridge() {}

  @Override
  public LuaHandle newHandle(Anchor anchor) {
    LuaType type = anchor.type();
    if (type == LuaType.TABLE) {
      return new LuaTable(anchor);
    } else if (type == LuaType.FUNCTION) {
      return new LuaFunction(anchor);
    }
    return type == LuaType.THREAD ? new LuaCoroutine(anchor) : new LuaUserdata(anchor);
  }

  @Override
  public @Nullable Anchor anchorOf(Object object) {
    return object instanceof LuaHandle handle ? handle.anchor() : null;
  }

  @Override
  public boolean isStranger(@Nullable Object value, HostState state) {
    return value instanceof LuaHandle handle && !handle.belongsTo(state);
  }

  @Override
  public void release(@Nullable Object value) {
    if (value instanceof LuaHandle handle) {
      handle.close();
    }
  }

  @Override
  public @Nullable Object @Nullable [] itemsOf(@Nullable Object object) {
    return object instanceof LuaValues values ? values.toArray() : null;
  }

  @Override
  public LuaException exception(Failure failure) {
    return new LuaException(failure, true);
  }

  @Override
  public @Nullable Failure failureOf(Throwable thrown) {
    return thrown instanceof LuaException error ? error.failure() : null;
  }

  @Override
  public LuaException noMemory(@Nullable StackTrace traceback) {
    try {
      return exception(Failure.ofMemory(traceback));
    } catch (OutOfMemoryError jvmIsFull) {
      return spare;
    }
  }

  @Override
  public Coercion coercion() {
    return HandleBridge.COERCION;
  }

  @Override
  public LuaValues ofNumber(double number) {
    return new LuaValues(number);
  }

  @Override
  public LuaValues ofValues(@Nullable Object[] values) {
    return new LuaValues(values);
  }
}
