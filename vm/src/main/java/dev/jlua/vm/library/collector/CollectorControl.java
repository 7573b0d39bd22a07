package dev.jlua.vm.library.collector;

import dev.jlua.vm.gc.Mode;
import dev.jlua.vm.gc.Pacer;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.library.support.ArgumentCheck;
import dev.jlua.vm.library.support.ResultPusher;

/** The options of {@code collectgarbage}: those of 5.1, and three of 5.4. */
public final class CollectorControl {
  private static final String[] OPTIONS = {
    "stop",
    "restart",
    "collect",
    "count",
    "step",
    "setpause",
    "setstepmul",
    "isrunning",
    "incremental",
    "generational"
  };

  /** What a step of some size does in finalizers; the reference's pace is about the same. */
  private static final int BYTES_PER_FINALIZER = 32;

  private CollectorControl() {}

  public static int collectGarbage(Vm vm) {
    String option = OPTIONS[ArgumentCheck.option(vm, 1, "collect", OPTIONS)];
    int amount = ArgumentCheck.integer(vm, 2, 0);
    switch (option) {
      case "count" -> {
        return ResultPusher.number(vm, (double) vm.heap.bytesInUse() / 1024);
      }
      case "step" -> {
        return step(vm, amount);
      }
      case "setpause" -> {
        return ResultPusher.number(vm, vm.collector.pacer().setPause(amount));
      }
      case "setstepmul" -> {
        return ResultPusher.number(vm, vm.collector.pacer().setStepMultiplier(amount));
      }
      case "isrunning" -> {
        return ResultPusher.bool(vm, vm.collector.pacer().isRunning());
      }
      case "incremental" -> {
        return incremental(
            vm, amount, ArgumentCheck.integer(vm, 3, 0), ArgumentCheck.integer(vm, 4, 0));
      }
      case "generational" -> {
        return generational(vm, amount, ArgumentCheck.integer(vm, 3, 0));
      }
      case "stop" -> vm.collector.stop();
      case "restart" -> vm.collector.restart();
      default -> {
        vm.charge((int) Math.min(vm.heap.bytesInUse() >> 10, Integer.MAX_VALUE >> 1));
        vm.collectGarbage();
      }
    }
    return ResultPusher.number(vm, 0);
  }

  /** Here and below, 0 leaves a setting as it is. */
  private static int incremental(Vm vm, int pause, int stepMultiplier, int stepSize) {
    Pacer pacer = vm.collector.pacer();
    if (pause != 0) {
      pacer.setPause(pause);
    }
    if (stepMultiplier != 0) {
      pacer.setStepMultiplier(stepMultiplier);
    }
    if (stepSize != 0) {
      pacer.setStepSize(stepSize);
    }
    return switchTo(vm, Mode.INCREMENTAL);
  }

  private static int generational(Vm vm, int minorGrowth, int majorGrowth) {
    Pacer pacer = vm.collector.pacer();
    if (minorGrowth != 0) {
      pacer.setMinorGrowth(minorGrowth);
    }
    if (majorGrowth != 0) {
      pacer.setMajorGrowth(majorGrowth);
    }
    return switchTo(vm, Mode.GENERATIONAL);
  }

  private static int switchTo(Vm vm, Mode mode) {
    Mode previous = vm.collector.mode();
    vm.collector.setMode(mode);
    return ResultPusher.text(vm, previous == Mode.INCREMENTAL ? "incremental" : "generational");
  }

  private static int step(Vm vm, int kilobytes) {
    long bytes = (Integer.toUnsignedLong(kilobytes) + 1) << 10;
    boolean cycleEnded = vm.collector.stepUnlessEnded(bytes);
    vm.safepoints.runFinalizers((int) Math.min(bytes / BYTES_PER_FINALIZER, Integer.MAX_VALUE));
    return ResultPusher.bool(vm, cycleEnded && vm.collector.reportEnd());
  }
}
