package dev.jlua.vm.jit;

import static java.util.Objects.requireNonNull;

import dev.jlua.vm.jit.analysis.Flow;
import dev.jlua.vm.jit.analysis.InlinePlan;
import dev.jlua.vm.jit.analysis.UnitRequest;
import dev.jlua.vm.jit.build.GraphBuilder;
import dev.jlua.vm.jit.emit.UnitClassWriter;
import dev.jlua.vm.jit.ir.Graph;
import dev.jlua.vm.jit.ir.GraphPrinter;
import dev.jlua.vm.jit.passes.Pipeline;
import org.jspecify.annotations.Nullable;

/** Takes a request through the stages: building its graph, the passes, and writing the class. */
final class UnitCompiler {
  /** HotSpot compiles no longer method. */
  private static final int MAX_METHOD_BYTES = 8000;

  /** Inlining leaves this much of that for the helpers that HotSpot inlines. */
  private static final int ROOM_FOR_HELPERS = 3500;

  private final UnitRequest request;
  private int maxInlined = Integer.MAX_VALUE;
  private int maxLength = Flow.MAX_LENGTH;
  private boolean optimizes;

  /** The graph of the last try. */
  private @Nullable Graph graph;

  private int size;

  UnitCompiler(UnitRequest request) {
    this.request = request;
    this.optimizes = request.purpose.isOptimized();
  }

  /**
   * Returns the class. A unit that is too long inlines less, is optimized less, and at last is cut
   * short.
   */
  UnitClassWriter compile() {
    maxInlined = request.plan.totalSize();
    while (true) {
      Flow flow = new Flow(request.facts, request.entry, request.isCall, maxLength);
      graph = GraphBuilder.build(request, flow, maxInlined);
      Pipeline.run(graph, optimizes);
      UnitClassWriter unit = new UnitClassWriter(request);
      size = unit.writeMethod(graph, optimizes);
      int limit = MAX_METHOD_BYTES - (maxInlined > InlinePlan.SMALL_SIZE ? ROOM_FOR_HELPERS : 0);
      if (size < limit) {
        return unit;
      }
      shrink(flow, (double) limit / size * 7 / 8);
    }
  }

  /** Returns the intermediate form of the unit that has been compiled, under a heading. */
  String listing() {
    String what = request.isCall ? "function" : "code";
    String how = optimizes ? "optimized" : "quick";
    return what
        + " from "
        + request.facts.describe(request.entry)
        + ", "
        + how
        + ", "
        + size
        + " bytes\n"
        + GraphPrinter.print(requireNonNull(graph))
        + "\n";
  }

  private void shrink(Flow flow, double share) {
    if (maxInlined > 0) {
      maxInlined =
          maxInlined <= InlinePlan.SMALL_SIZE
              ? 0
              : Math.max(InlinePlan.SMALL_SIZE, (int) (maxInlined * share * share));
    } else if (optimizes) {
      optimizes = false;
    } else if (maxLength > 1) {
      maxLength = (int) Math.max(1, Math.min(maxLength, flow.order.length) * share);
    } else {
      throw new IllegalStateException("one instruction takes " + size + " bytes");
    }
  }
}
