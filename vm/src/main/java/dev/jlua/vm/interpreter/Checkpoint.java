package dev.jlua.vm.interpreter;

import dev.jlua.vm.heap.LuaThread;

/** What Java code changes for the length of a call, and an exception leaves changed. */
final class Checkpoint {
  private final int javaCallDepth;
  private final int bufferSize;
  private final int pinMark;
  private final int javaStackBudget;
  private final boolean hooksSuspended;

  Checkpoint(Vm vm, LuaThread thread) {
    javaCallDepth = thread.javaCallDepth;
    bufferSize = vm.buffer.size();
    pinMark = vm.heap.pinMark();
    javaStackBudget = vm.interpreter.budget;
    hooksSuspended = vm.hooks.suspended;
  }

  void restore(Vm vm, LuaThread thread) {
    thread.javaCallDepth = javaCallDepth;
    vm.buffer.setSize(bufferSize);
    vm.buffer.releaseIfIdle();
    vm.heap.unpinTo(pinMark);
    vm.interpreter.budget = javaStackBudget;
    vm.interpreter.event = Interpreter.NO_EVENT;
    vm.hooks.suspended = hooksSuspended;
  }
}
