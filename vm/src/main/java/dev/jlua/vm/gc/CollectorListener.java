package dev.jlua.vm.gc;

/** Is told what the collector does, from inside it: it must not allocate in the heap or throw. */
public interface CollectorListener {
  default void pauseStarted(Cause cause) {}

  default void pauseEnded(Cause cause, long nanoseconds) {}

  default void phaseChanged(Phase from, Phase to) {}

  default void cycleEnded(boolean wasMinor) {}
}
