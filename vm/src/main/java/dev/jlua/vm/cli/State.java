package dev.jlua.vm.cli;

import dev.jlua.Lua;
import dev.jlua.LuaBuilder;
import dev.jlua.LuaException;
import dev.jlua.LuaFunction;
import dev.jlua.vm.gc.Summary;
import dev.jlua.vm.host.setup.Machine;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.jit.Policy;
import dev.jlua.vm.library.load.ChunkLoader;
import dev.jlua.vm.library.system.ByteStrings;
import dev.jlua.vm.library.system.Host;
import dev.jlua.vm.tooling.ToolAccess;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** The Lua state of one run, built as the options say, and all use of its internals. */
final class State {
  final Lua lua;
  final Vm vm;
  final Host host;
  final ChunkLoader loader;

  /** Null unless a heap snapshot or report is asked for. */
  final @Nullable Inspection inspection;

  private final ToolAccess access;
  private final Machine machine;
  private final boolean printsStatistics;

  State(Options options, Host host, Policy defaultTier) throws UsageException {
    this.host = host;
    printsStatistics = options.has("gc-stats");
    LuaBuilder builder = Lua.builder();
    MemoryOptions.apply(options, builder);
    LimitOptions.apply(options, builder);
    ToolAccess.settingsOf(builder).tier = defaultTier;
    String tier = options.value("tier");
    if (tier != null) {
      builder.tier(tier(tier));
    }
    if (options.has("profile")) {
      builder.profile();
    }
    if (options.has("track-allocations")) {
      builder.trackAllocations();
    }
    ToolAccess.settingsOf(builder).process = host;
    lua = builder.build();
    access = new ToolAccess(lua);
    machine = access.machine();
    vm = machine.vm;
    loader = machine.loader;
    // The command drops no handles, so asking the JVM to find some would only waste time.
    vm.heap.setLastResort(null);
    boolean writesHeap = options.has("heap-snapshot") || options.has("heap-report");
    inspection = writesHeap ? new Inspection(options, vm, host) : null;
  }

  private static LuaBuilder.Tier tier(String name) throws UsageException {
    return switch (name) {
      case "interpreter" -> LuaBuilder.Tier.INTERPRETER;
      case "auto" -> LuaBuilder.Tier.AUTO;
      case "compiled" -> LuaBuilder.Tier.COMPILED;
      default ->
          throw new UsageException("'--tier " + name + "': use interpreter, auto or compiled");
    };
  }

  /** Loads a byte string. {@code isLast} says that the run ends with it. */
  LuaFunction load(String code, String chunkName, boolean isLast) {
    byte[] text = ByteStrings.toArray(code);
    return access.load(text, chunkName, observer(isLast));
  }

  /** Loads a file, or standard input for null. */
  LuaFunction loadFile(@Nullable String name, boolean isLast) {
    return access.loadFile(name, observer(isLast));
  }

  private @Nullable IntConsumer observer(boolean isLast) {
    return isLast && inspection != null ? inspection.scriptEnd::watchReturn : null;
  }

  /** Gives what runs next a whole budget. */
  void restartLimits() {
    machine.startLimits();
  }

  /** Runs the finalizers, and returns the stop or {@code os.exit} that came from one, if any. */
  @Nullable LuaException close() {
    lua.close();
    return access.endOfClosing();
  }

  /** Ends the run, however it went: also after {@code os.exit}, which skips the finalizers. */
  void finish() {
    host.flush();
    if (machine.profile != null) {
      Jlua.write(host.error(), machine.profile.report());
    }
    if (printsStatistics) {
      Jlua.write(host.error(), Summary.of(vm.heap, vm.collector));
    }
    if (inspection != null) {
      inspection.finish();
    }
  }
}
