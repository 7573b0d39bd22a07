package dev.jlua.vm.snapshot;

import dev.jlua.io.WholeFile;
import dev.jlua.vm.interpreter.Vm;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Writes the snapshots of one state, and keeps what must last from one to the next. */
public final class Snapshotter {
  private final Vm vm;
  private final IdentityTable identities;
  private @Nullable AllocationTracker tracker;

  private Snapshotter(Vm vm) {
    this.vm = vm;
    this.identities = new IdentityTable(vm.heap);
  }

  public static Snapshotter of(Vm vm) {
    if (vm.snapshotter instanceof Snapshotter existing) {
      return existing;
    }
    Snapshotter made = new Snapshotter(vm);
    vm.snapshotter = made;
    return made;
  }

  /** From now on, records which line makes each object. */
  public void trackAllocations() {
    if (tracker == null) {
      tracker = new AllocationTracker(vm);
      vm.heap.observe(tracker);
    }
  }

  /**
   * Runs the finalizers of all garbage, so that the next snapshot does not hold it. It must be
   * called from a native function, and may raise their errors.
   */
  public void finalizeGarbage() {
    collectWith(vm::collectGarbage);
  }

  /**
   * Collects all garbage, without running finalizers, and writes what is left. A failure leaves an
   * older file of that name whole. It may be called wherever a collection may run.
   *
   * @return the bytes in use, which the sizes in the snapshot add up to
   */
  public long writeSnapshot(Path file) throws IOException {
    WholeFile.write(file, this::writeSnapshot);
    return vm.heap.bytesInUse();
  }

  /** The same, to a stream, which is left open. */
  public void writeSnapshot(OutputStream out) throws IOException {
    collectWith(vm.collector::collect);
    try {
      new SnapshotWriter(vm, identities, tracker, new JsonOutput(out)).write();
    } catch (OutOfMemoryError full) {
      throw new IOException("the JVM has too little memory left; raise -Xmx", full);
    }
  }

  /** A full collection restarts a stopped collector, which a look at the heap should not. */
  private void collectWith(Runnable collection) {
    boolean wasRunning = vm.collector.pacer().isRunning();
    collection.run();
    if (!wasRunning) {
      vm.collector.stop();
    }
  }
}
