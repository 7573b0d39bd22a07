package dev.jlua.vm.jit;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.Proto;
import dev.jlua.vm.jit.analysis.Callees;
import dev.jlua.vm.jit.analysis.UpvalueSnapshot;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The functions that one state has compiled, by their code. */
final class CompiledCallees implements Callees {
  private final Heap heap;
  private final Proto caller;
  private @Nullable Map<Long, Proto> byCodeMark;

  CompiledCallees(Heap heap, Proto caller) {
    this.heap = heap;
    this.caller = caller;
  }

  @Override
  public @Nullable Proto find(long codeMark) {
    if (byCodeMark == null) {
      byCodeMark = new HashMap<>();
      for (Proto proto : heap.protos.all()) {
        Proto other = byCodeMark.get(proto.codeMark);
        if (upvaluesOf(proto) != null && (other == null || likelihood(proto) > likelihood(other))) {
          byCodeMark.put(proto.codeMark, proto);
        }
      }
    }
    return byCodeMark.get(codeMark);
  }

  /**
   * If a state has loaded a script twice, a function most likely calls its own kin, or else the
   * newest.
   */
  private int likelihood(Proto proto) {
    return proto.loadNumber == caller.loadNumber ? Integer.MAX_VALUE : proto.loadNumber;
  }

  @Override
  public @Nullable UpvalueSnapshot upvaluesOf(Proto proto) {
    return proto.tierState instanceof BoundUnits units ? units.upvalues : null;
  }
}
