package dev.jlua.vm.cli;

import dev.jlua.vm.gc.Summary;
import dev.jlua.vm.inspect.Inspector;
import dev.jlua.vm.interpreter.Extension;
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

  /** Null unless a heap snapshot or report is asked for. */
  final @Nullable Inspection inspection;

  private final boolean printsStatistics;

  State(Options options, Host host) throws UsageException {
    this.host = host;
    vm = new Vm(0);
    printsStatistics = options.has("gc-stats");
    vm.collector.setMode(MemoryOptions.mode(options));
    vm.collector.pacer().use(MemoryOptions.preset(options));
    vm.collector.setStress(MemoryOptions.stress(options));
    vm.heap.setLimit(MemoryOptions.limit(options));
    for (Extension extension : MemoryOptions.extensions(options)) {
      vm.enable(extension);
    }
    StandardLibraries libraries = new StandardLibraries(vm, host);
    libraries.openAll();
    loader = libraries.loader();
    if (options.has("track-allocations")) {
      Inspector.of(vm).trackAllocations();
    }
    boolean writesHeap = options.has("heap-snapshot") || options.has("heap-report");
    inspection = writesHeap ? new Inspection(options, vm, host) : null;
  }

  /** Ends the run, however it went: also after {@code os.exit}, which skips the finalizers. */
  void finish() {
    host.flush();
    if (printsStatistics) {
      Jlua.write(host.error(), Summary.of(vm.heap, vm.collector));
    }
    if (inspection != null) {
      inspection.finish();
    }
  }
}
