package dev.jlua.vm.jit.analysis;

import dev.jlua.vm.heap.Proto;
import org.jspecify.annotations.Nullable;

/** Finds, in one state, the functions that a {@link CallProfile} names. */
public interface Callees {
  /** Returns the function whose code has this mark, if the state has compiled one. */
  @Nullable Proto find(long codeMark);

  /** Returns the upvalues that such a function had when it was compiled. */
  @Nullable UpvalueSnapshot upvaluesOf(Proto proto);
}
