package dev.jlua.vm.library;

import dev.jlua.vm.interpreter.Vm;

/** The options of {@code collectgarbage}. */
final class CollectorControl {
  private static final String[] OPTIONS = {
    "stop", "restart", "collect", "count", "step", "setpause", "setstepmul"
  };

  private CollectorControl() {}

  static int collectGarbage(Vm vm) {
    String option = OPTIONS[Arguments.option(vm, 1, "collect", OPTIONS)];
    int amount = Arguments.integer(vm, 2, 0);
    switch (option) {
      case "count" -> {
        return Results.number(vm, (double) vm.heap.bytesInUse() / 1024);
      }
      case "step" -> {
        return step(vm, amount);
      }
      case "setpause" -> {
        return Results.number(vm, vm.collector.pacer().setPause(amount));
      }
      case "setstepmul" -> {
        return Results.number(vm, vm.collector.pacer().setStepMultiplier(amount));
      }
      case "stop" -> vm.collector.stop();
      case "restart" -> vm.collector.restart();
      default -> {
        vm.charge((int) Math.min(vm.heap.bytesInUse() >> 10, Integer.MAX_VALUE >> 1));
        vm.collectGarbage();
      }
    }
    return Results.number(vm, 0);
  }

  private static int step(Vm vm, int kilobytes) {
    boolean cycleEnded = vm.collector.step((Integer.toUnsignedLong(kilobytes) + 1) << 10);
    vm.safepoints.runFinalizers(Integer.MAX_VALUE);
    return Results.bool(vm, cycleEnded);
  }
}
