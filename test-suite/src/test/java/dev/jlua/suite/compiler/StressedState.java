package dev.jlua.suite.compiler;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.jlua.vm.gc.Mode;
import dev.jlua.vm.gc.Stress;
import dev.jlua.vm.interpreter.Safepoints;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.interpreter.error.Stop;
import dev.jlua.vm.jit.Jit;
import dev.jlua.vm.jit.Policy;
import dev.jlua.vm.library.StandardLibraries;
import dev.jlua.vm.library.load.ChunkLoader;
import dev.jlua.vm.library.system.Host;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;

/** A state with limits and no files, whose heap is poisoned and verified as it runs. */
final class StressedState {
  private static final long MEMORY_LIMIT = 1 << 20;
  private static final long STEP_LIMIT = 2_000;

  /** How a chunk ended. Anything else is a Java exception, and a fault of ours. */
  enum Ending {
    RETURNED,
    RAISED,
    STOPPED
  }

  private final Vm vm = new Vm(0);
  private final ChunkLoader loader;

  /** Takes the policy of the JVM tier, or null to interpret. */
  StressedState(Stress stress, Mode mode, Policy tier) {
    OutputStream nowhere = OutputStream.nullOutputStream();
    Host host = new Host(InputStream.nullInputStream(), nowhere, nowhere, Map.of(), null);
    StandardLibraries libraries = new StandardLibraries(vm, host);
    List.of("_G", "coroutine", "table", "string", "math", "debug").forEach(libraries::open);
    loader = libraries.loader();
    run("dofile, loadfile = nil".getBytes(ISO_8859_1), 1);
    if (tier != null) {
      vm.setTier(new Jit(vm, tier, null));
    }
    vm.heap.setLimit(MEMORY_LIMIT);
    vm.collector.setMode(mode);
    vm.collector.setStress(stress);
  }

  /** Loads source or a chunk, calls it so many times, and returns how the last call ended. */
  Ending run(byte[] chunk, int times) {
    vm.safepoints.startLimits(STEP_LIMIT, Safepoints.UNLIMITED);
    if (!loader.load(chunk, "=chunk")) {
      throw new AssertionError("the chunk does not load");
    }
    Ending ending = callTop();
    for (int time = 1; time < times; time++) {
      ending = callTop();
    }
    vm.pop();
    return ending;
  }

  private Ending callTop() {
    int slot = vm.top();
    vm.safepoints.startLimits(STEP_LIMIT, Safepoints.UNLIMITED);
    vm.push(vm.get(slot - 1));
    try {
      return vm.protectedCall(slot, 0, Vm.NO_HANDLER) == null ? Ending.RETURNED : Ending.RAISED;
    } catch (Stop stop) {
      return Ending.STOPPED;
    } finally {
      vm.setTop(slot);
    }
  }

  /** Checks the heap as it is and after a collection, then runs the finalizers. */
  void verifyAndClose() {
    vm.collector.verify();
    vm.collector.collect();
    vm.safepoints.startLimits(STEP_LIMIT, Safepoints.UNLIMITED);
    try {
      vm.close();
    } catch (Stop endlessFinalizer) {
      // The heap must be whole after this too.
    }
    vm.collector.verify();
  }
}
