package dev.jlua.vm.interpreter;

import dev.jlua.vm.heap.LuaThread;

/**
 * What Java code changes for the length of a call, and an exception leaves changed: one word, and
 * the heap's pin mark. As an object it made 64 bytes of garbage for the JVM at every resume.
 *
 * <pre>
 * | Java stack budget (16) | Java call depth (16) | hooks suspended (1) | buffer's size (31) |
 * </pre>
 */
final class Checkpoint {
  private static final long HOOKS_SUSPENDED = 1L << 31;

  private Checkpoint() {}

  static long take(Vm vm, LuaThread thread) {
    return (long) vm.interpreter.budget << 48
        | (long) thread.javaCallDepth << 32
        | (vm.hooks.suspended ? HOOKS_SUSPENDED : 0)
        | vm.buffer.size();
  }

  static void restore(Vm vm, LuaThread thread, long checkpoint, int pinMark) {
    thread.javaCallDepth = (char) (checkpoint >>> 32);
    vm.buffer.setSize((int) checkpoint & Integer.MAX_VALUE);
    vm.buffer.releaseIfIdle();
    vm.heap.unpinTo(pinMark);
    vm.interpreter.budget = (int) (checkpoint >> 48);
    vm.interpreter.event = Interpreter.NO_EVENT;
    vm.hooks.suspended = (checkpoint & HOOKS_SUSPENDED) != 0;
  }
}
