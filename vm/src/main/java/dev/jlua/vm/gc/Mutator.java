package dev.jlua.vm.gc;

import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.value.Tracer;
import org.jspecify.annotations.Nullable;

/** What the collector asks of the running program. */
public interface Mutator {
  /** Shows the roots, but for the active threads. */
  void traceRoots(Tracer tracer);

  /** Returns the running thread, from which the resumers lead on; null while a state is built. */
  @Nullable LuaThread runningThread();

  /** Returns what the program has charged to the books that no object owns. */
  long bufferBytes();

  /** Whether so many native calls are open that the Java stack may be nearly used up. */
  boolean isDeeplyNested();

  /** Whether no Lua code or library function is running. */
  boolean isIdle();

  /** Asks the program to stop soon where its stack can move and overdue finalizers can run. */
  void requestSafepoint();
}
