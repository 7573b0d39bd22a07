package dev.jlua.vm.host.setup;

import dev.jlua.chunk.source.Dialect;
import dev.jlua.vm.gc.Pacer;
import dev.jlua.vm.heap.value.HeapExhausted;
import dev.jlua.vm.interpreter.Extension;
import dev.jlua.vm.interpreter.Safepoints;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.interpreter.error.Stop;
import dev.jlua.vm.jit.Jit;
import dev.jlua.vm.jit.profile.Profile;
import dev.jlua.vm.library.StandardLibraries;
import dev.jlua.vm.library.load.ChunkLoader;
import dev.jlua.vm.library.system.ExitException;
import dev.jlua.vm.library.system.Host;
import dev.jlua.vm.library.system.Stream;
import dev.jlua.vm.library.system.SystemException;
import dev.jlua.vm.snapshot.Snapshotter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A VM with its libraries, streams and limits, set up as a builder's settings say. */
public final class Machine {
  public final Vm vm;
  public final Host host;
  public final ChunkLoader loader;
  public final StandardLibraries libraries;

  /** Null unless profiling was asked for. */
  public final @Nullable Profile profile;

  /** The stop or {@code os.exit} that came from a finalizer during {@link #close}. */
  public @Nullable RuntimeException endOfClosing;

  private final long maxSteps;
  private final long maxNanoseconds;

  /** The command buffers and closes its streams as a C program does; a Java host expects less. */
  private final boolean ownsHost;

  /** When the running call's time is up, if {@link #expectStopsToBeLifted} has been called. */
  private long deadline;

  private boolean notesDeadline;

  public Machine(Settings settings) {
    maxSteps = settings.maxSteps;
    maxNanoseconds = settings.maxNanoseconds;
    ownsHost = settings.process == null;
    host = settings.process == null ? newHost(settings) : settings.process;
    // A later Lua's rule may change what the libraries hold.
    List<Extension> extensions =
        settings.dialect == Dialect.EXTENDED ? List.of(Extension.values()) : settings.extensions;
    boolean isCopy = settings.isSandboxed && extensions.isEmpty();
    vm =
        isCopy
            ? new Vm(SandboxModel.VM, SandboxModel.IMAGE)
            : new Vm(settings.isSandboxed ? SandboxModel.SEED : 0);
    vm.interpreter.addJavaStack(settings.spareJavaStack);
    setUpCollector(vm, settings);
    profile = settings.profiles ? new Profile(vm) : null;
    if (settings.tier != null) {
      Jit jit = new Jit(vm, settings.tier, profile);
      jit.setLister(settings.lister);
      vm.setTier(jit);
    }
    for (Extension extension : extensions) {
      vm.enable(extension);
    }
    vm.loader.setDialect(settings.dialect);
    libraries = new StandardLibraries(vm, host);
    libraries.allowModules(settings.allowedModules);
    if (isCopy) {
      libraries.adoptSandbox();
    } else if (settings.isSandboxed) {
      libraries.openSandbox();
    } else {
      libraries.openAll();
    }
    if (vm.isExtended()) {
      libraries.openLaterFunctions();
    }
    if (settings.isSandboxed && settings.allowsTimedCollection) {
      libraries.allowTimedCollection();
    }
    if (settings.moduleLoader != null) {
      libraries.searchClassPath(settings.moduleLoader, settings.moduleFolder);
    }
    if (vm.heap.bytesInUse() > settings.maxMemory) {
      throw new HeapExhausted();
    }
    if (ownsHost) {
      vm.heap.reserveRoomForHost();
    } else {
      vm.loader.useOwnCache();
    }
    loader = libraries.loader();
    if (settings.tracksAllocations) {
      Snapshotter.of(vm).trackAllocations();
    }
  }

  private static Host newHost(Settings settings) {
    Host host =
        new Host(
            settings.input == null ? System.in : settings.input,
            settings.output == null ? System.out : settings.output,
            settings.error == null ? System.err : settings.error,
            settings.environment,
            settings.folder);
    try {
      host.output().setBuffering(Stream.Buffering.LINE);
    } catch (SystemException impossible) {
      throw new IllegalStateException("a new stream has nothing to flush", impossible);
    }
    return host;
  }

  private static void setUpCollector(Vm vm, Settings settings) {
    Pacer pacer = vm.collector.pacer();
    pacer.use(settings.preset);
    if (settings.pause != Settings.UNSET) {
      pacer.setPause(settings.pause);
      pacer.setStepMultiplier(settings.stepMultiplier);
      pacer.setStepSize(settings.stepSize);
    }
    if (settings.minorGrowth != Settings.UNSET) {
      pacer.setMinorGrowth(settings.minorGrowth);
      pacer.setMajorGrowth(settings.majorGrowth);
    }
    vm.collector.setMode(settings.mode);
    vm.collector.setStress(settings.stress);
    vm.heap.setLimit(settings.maxMemory);
  }

  /** Gives a call from the host its whole budget. */
  public void startLimits() {
    limit(maxSteps, maxNanoseconds);
    if (profile != null) {
      profile.resume();
    }
  }

  /** Gives a call what is left of its budget after its earlier turns. */
  public void continueLimits(long stepsUsed, long nanosecondsUsed) {
    limit(left(maxSteps, stepsUsed), left(maxNanoseconds, nanosecondsUsed));
  }

  private void limit(long steps, long nanoseconds) {
    vm.safepoints.startLimits(steps, nanoseconds);
    if (notesDeadline) {
      deadline = System.nanoTime() + nanoseconds;
    }
  }

  /** Must come before {@link #liftStop}. Other states spare their calls a look at the clock. */
  public void expectStopsToBeLifted() {
    if (!notesDeadline && maxNanoseconds != Safepoints.UNLIMITED) {
      notesDeadline = true;
      deadline = System.nanoTime() + maxNanoseconds;
    }
  }

  /** Lets a call go on, with the budget that it has left, after one inside it was stopped. */
  public void liftStop() {
    long time = notesDeadline ? Math.max(0, deadline - System.nanoTime()) : Safepoints.UNLIMITED;
    // Asking for no limit on steps leaves the one in force.
    vm.safepoints.startLimits(Safepoints.UNLIMITED, time);
  }

  /** Whether this is the state of the jlua command. */
  public boolean isCommand() {
    return !ownsHost;
  }

  private static long left(long limit, long used) {
    return limit == Safepoints.UNLIMITED ? limit : Math.max(0, limit - used);
  }

  /** Writes out an unfinished line, so that it comes before what the host prints next. */
  public void flushOutput() {
    if (ownsHost) {
      try {
        host.flushOutput();
      } catch (ExitException brokenPipe) {
        // The script's next write will find that out too.
      }
    }
  }

  /** Says that the host has left the state. */
  public void rest() {
    if (ownsHost) {
      host.rest();
    }
  }

  /** Runs the finalizers, and closes the files that the script has left open. */
  public void close() {
    try {
      try {
        vm.close();
      } finally {
        if (ownsHost) {
          host.close();
        }
      }
    } catch (Stop | ExitException ending) {
      endOfClosing = ending;
    }
  }
}
