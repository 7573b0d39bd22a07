package dev.jlua.vm.text;

/** Hears of work that runs no Lua instruction, so that budgets and time-outs apply to it. */
public interface WorkMeter {
  /** Counts some steps of work. It may throw to end the work, but must not run Lua code. */
  void charge(int steps);

  /** Books memory that is kept from one operation to the next. It may throw. */
  void chargeBytes(long bytes);
}
