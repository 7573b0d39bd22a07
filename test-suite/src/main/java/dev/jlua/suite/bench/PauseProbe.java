package dev.jlua.suite.bench;

import com.sun.management.ThreadMXBean;
import dev.jlua.Lua;
import dev.jlua.LuaBuilder;
import dev.jlua.LuaFunction;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.host.ApiInsides;
import dev.jlua.vm.interpreter.NativeLibrary;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.library.support.FieldAccess;
import dev.jlua.vm.library.system.CpuClock;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import org.HdrHistogram.Histogram;

/**
 * Runs {@code pause.lua} in this JVM and times its slices by the wall clock too, through the calls
 * that it makes to {@code os.clock}. It goes below the public API, whose calls would make garbage
 * for the JVM.
 */
public final class PauseProbe extends NativeLibrary {
  /** In place of a shape: slices that allocate nothing, to show the machine's own noise. */
  static final String IDLE = "idle";

  /** The script reads the clock once in each of these slices, and twice in each later one. */
  private static final int WARM_UP_SLICES = 20_000;

  private static final long IDLE_SLICE_NANOS = 5_000;

  private final Histogram slices = new Histogram(TimeUnit.MINUTES.toNanos(1), 3);
  private final ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
  private final int sliceCount;
  private int readings;
  private long sliceStarted;
  private long jvmCollections;
  private long jvmBytes;

  private PauseProbe(int objects) {
    sliceCount = objects / 5;
  }

  /** Takes the script, a shape and a count of objects; adds a line to what the script prints. */
  public static void main(String[] arguments) {
    int objects = Integer.parseInt(arguments[2]);
    PauseProbe probe = new PauseProbe(objects);
    if (arguments[1].equals(IDLE)) {
      probe.idle();
    } else {
      try (Lua lua = Lua.builder().build()) {
        Vm vm =
            ApiInsides.of(LuaBuilder.class, Lua.class, LuaFunction.class).stateOf(lua).machine.vm;
        FieldAccess.set(
            vm, FieldAccess.get(vm, vm.globals(), "os"), "clock", vm.newNative(probe, 0, 0));
        lua.load("local script, shape, count = ... arg = {shape, count} dofile(script)", "probe")
            .call(arguments[0], arguments[1], objects);
      }
    }
    probe.report();
  }

  @Override
  public int call(Vm vm, int id) {
    vm.push(Values.number(readClock()));
    return 1;
  }

  @Override
  public String nameOf(int id) {
    return "recording clock";
  }

  private double readClock() {
    int reading = readings++ - WARM_UP_SLICES;
    if (reading == 0 || reading == -WARM_UP_SLICES) {
      jvmCollections = countJvmCollections();
      jvmBytes = threads.getCurrentThreadAllocatedBytes();
    }
    if (reading < 0 || reading % 2 == 0) {
      sliceStarted = System.nanoTime();
      return CpuClock.seconds();
    }
    double seconds = CpuClock.seconds();
    slices.recordValue(System.nanoTime() - sliceStarted);
    if (slices.getTotalCount() == sliceCount) {
      jvmBytes = threads.getCurrentThreadAllocatedBytes() - jvmBytes;
      jvmCollections = countJvmCollections() - jvmCollections;
    }
    return seconds;
  }

  private void idle() {
    double longest = 0;
    for (int slice = -WARM_UP_SLICES; slice < sliceCount; slice++) {
      double started = readClock();
      while (System.nanoTime() - sliceStarted < IDLE_SLICE_NANOS) {
        Thread.onSpinWait();
      }
      longest = slice < 0 ? 0 : Math.max(longest, readClock() - started);
    }
    System.out.println("max_ms=" + longest * 1000);
  }

  private static long countJvmCollections() {
    long count = 0;
    for (GarbageCollectorMXBean collector : ManagementFactory.getGarbageCollectorMXBeans()) {
      count += collector.getCollectionCount();
    }
    return count;
  }

  private void report() {
    if (slices.getTotalCount() != sliceCount) {
      throw new IllegalStateException("the script no longer reads the clock as the probe expects");
    }
    System.out.printf(
        Locale.ROOT,
        "wall_p50=%f wall_p99=%f wall_p9999=%f wall_max=%f jvm_collections=%d jvm_mb=%f%n",
        slices.getValueAtPercentile(50) / 1e6,
        slices.getValueAtPercentile(99) / 1e6,
        slices.getValueAtPercentile(99.99) / 1e6,
        slices.getMaxValue() / 1e6,
        jvmCollections,
        jvmBytes / 0x1p20);
  }
}
