package dev.jlua.vm.cli;

import dev.jlua.vm.gc.Stress;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.library.ChunkLoader;
import dev.jlua.vm.library.StandardLibraries;
import dev.jlua.vm.library.system.Host;
import org.jspecify.annotations.Nullable;

/** The Lua state of one run, set up as the options say. */
final class State {
  final Vm vm;
  final Host host;
  final ChunkLoader loader;

  State(Options options, Host host) throws UsageException {
    this.host = host;
    vm = new Vm(0);
    vm.collector.setStress(stress(options.value("gc-stress")));
    StandardLibraries libraries = new StandardLibraries(vm, host);
    libraries.openAll();
    loader = libraries.loader();
  }

  /** Ends the run, however it went: also after {@code os.exit}, which skips the finalizers. */
  void finish() {
    host.flush();
  }

  private static Stress stress(@Nullable String mode) throws UsageException {
    if (mode == null) {
      return Stress.NONE;
    }
    return switch (mode) {
      case "", "step" -> Stress.STEP;
      case "full" -> Stress.FULL;
      default -> throw new UsageException("'--gc-stress=" + mode + "': use step or full");
    };
  }
}
