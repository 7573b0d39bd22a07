package dev.jlua.vm.library.collector;

import dev.jlua.vm.gc.Pauses;
import dev.jlua.vm.gc.Statistics;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.value.Kind;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.library.support.ArgumentCheck;
import dev.jlua.vm.library.support.FieldAccess;
import dev.jlua.vm.library.support.Library;
import dev.jlua.vm.library.support.ResultPusher;
import dev.jlua.vm.library.system.Host;
import dev.jlua.vm.library.system.SystemException;
import dev.jlua.vm.snapshot.Snapshotter;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/** The {@code jlua.gc} module. It sets no global. */
public final class CollectorModule extends Library {
  private static final int STATS = 1;
  private static final int STEP_FOR = 0;
  private static final int SNAPSHOT = 2;

  private static final String[] NAMES = {"step_for", "stats", "snapshot"};

  private final Host host;
  private final int functionCount;

  /** Makes the module; for a sandbox, with {@code step_for} alone. */
  public CollectorModule(Host host, boolean isSandboxed) {
    super("jlua.gc", NAMES);
    this.host = host;
    this.functionCount = isSandboxed ? STEP_FOR + 1 : NAMES.length;
  }

  @Override
  public void open(Vm vm) {
    defineAll(vm, FieldAccess.pushTable(vm, 0, functionCount), 0, functionCount);
  }

  @Override
  public int call(Vm vm, int id) {
    return switch (id) {
      case STATS -> stats(vm);
      case STEP_FOR -> stepFor(vm);
      case SNAPSHOT -> snapshot(vm);
      default -> throw unknown(id);
    };
  }

  private int snapshot(Vm vm) {
    String name = ArgumentCheck.text(vm, 1);
    vm.charge((int) Math.min(vm.heap.bytesInUse() >> 6, Integer.MAX_VALUE >> 1));
    Snapshotter snapshotter = Snapshotter.of(vm);
    snapshotter.finalizeGarbage();
    try {
      return ResultPusher.number(vm, (double) snapshotter.writeSnapshot(host.files().target(name)));
    } catch (IOException e) {
      throw vm.error("cannot write " + name + ": " + SystemException.of(e).reason());
    } catch (SystemException e) {
      throw vm.error("cannot write " + name + ": " + e.reason());
    }
  }

  private static int stepFor(Vm vm) {
    double microseconds = ArgumentCheck.number(vm, 1);
    ArgumentCheck.require(vm, microseconds >= 0, 1, "time must not be negative");
    return ResultPusher.bool(vm, vm.collectFor((long) (microseconds * 1000)));
  }

  /** Reads everything before it makes a table, which would change the figures halfway. */
  private static int stats(Vm vm) {
    Heap heap = vm.heap;
    Statistics statistics = vm.collector.statistics();
    vm.charge((int) Math.min(heap.bytesInUse() >> 15, Integer.MAX_VALUE >> 1));
    Figures all =
        new Figures()
            .add("bytes", heap.bytesInUse())
            .add("held_bytes", heap.heldBytes())
            .add("peak_bytes", heap.peakBytes())
            .add("allocations", statistics.allocations())
            .add("frees", statistics.frees())
            .add("cycles", statistics.cycles())
            .add("minor_cycles", statistics.minorCycles())
            .add("emergencies", statistics.emergencies())
            .add("barrier_hits", statistics.barrierHits())
            .add("mode", vm.collector.mode())
            .add("phase", vm.collector.phase())
            .add("pauses", pauses(statistics.pauses()))
            .add("kinds", kinds(statistics));
    if (heap.limit() != Heap.UNLIMITED) {
      all.add("limit", heap.limit());
    }
    all.push(vm);
    return 1;
  }

  private static Figures pauses(Pauses pauses) {
    return new Figures()
        .add("count", pauses.count())
        .add("total", pauses.totalNanos() / 1e3)
        .add("p50", pauses.percentileNanos(50) / 1e3)
        .add("p99", pauses.percentileNanos(99) / 1e3)
        .add("p9999", pauses.percentileNanos(99.99) / 1e3)
        .add("max", pauses.maxNanos() / 1e3);
  }

  private static Figures kinds(Statistics statistics) {
    Figures kinds = new Figures();
    for (Kind kind : Statistics.KINDS) {
      kinds.add(
          lowerCase(kind),
          new Figures()
              .add("objects", statistics.objects(kind))
              .add("bytes", statistics.bytes(kind)));
    }
    return kinds;
  }

  private static String lowerCase(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  /** A table that is yet to be made, of numbers, enum constants and more such tables. */
  private static final class Figures {
    private final Map<String, Object> fields = new LinkedHashMap<>();

    Figures add(String name, Object value) {
      fields.put(name, value);
      return this;
    }

    void push(Vm vm) {
      long table = FieldAccess.pushTable(vm, 0, fields.size());
      for (Map.Entry<String, Object> field : fields.entrySet()) {
        if (field.getValue() instanceof Figures inner) {
          inner.push(vm);
        } else if (field.getValue() instanceof Number number) {
          vm.push(Values.number(number.doubleValue()));
        } else {
          vm.push(vm.string(lowerCase((Enum<?>) field.getValue())));
        }
        FieldAccess.set(vm, table, field.getKey(), vm.pop());
      }
    }
  }
}
