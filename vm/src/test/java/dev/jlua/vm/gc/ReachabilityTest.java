package dev.jlua.vm.gc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.jlua.vm.interpreter.Extension;
import java.util.EnumSet;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Changes random object graphs between single steps of the collector, and compares the heap with a
 * plain model of reachability. {@code -Djlua.graphs=N} sets how many graphs are tried.
 */
class ReachabilityTest {
  private static final int GRAPHS = Integer.getInteger("jlua.graphs", 60);
  private static final int ROUNDS = 4;
  private static final int CHANGES_PER_ROUND = 250;

  private static final Extension[][] RULES = {
    {}, {Extension.EPHEMERONS}, {Extension.TABLE_GC}, {Extension.EPHEMERONS, Extension.TABLE_GC}
  };

  private final Set<Phase> phasesChangedIn = EnumSet.noneOf(Phase.class);
  private long minorCycles;
  private long finalizations;

  @Test
  void theHeapAgreesWithTheModel() {
    for (int seed = Integer.getInteger("jlua.firstGraph", 0); seed < GRAPHS; seed++) {
      try {
        check(seed, "");
      } catch (AssertionError | RuntimeException fault) {
        throw new AssertionError("graph " + seed, fault);
      }
    }
    assertThat(phasesChangedIn).containsExactlyInAnyOrder(Phase.values());
    assertThat(minorCycles).isGreaterThan(GRAPHS);
    assertThat(finalizations).isGreaterThan(GRAPHS);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"tableBarrier", "forwardBarrier", "threadBarrier", "watchForFinalization"})
  void theComparisonFailsWhenTheCollectorIsNotTold(String call) {
    assertThat(
            IntStream.range(0, 60)
                .anyMatch(seed -> catchThrowable(() -> check(seed, call)) != null))
        .isTrue();
  }

  private void check(int seed, String droppedCall) {
    Random random = new Random(seed * 0x9E37_79B9_7F4A_7C15L);
    RandomGraph graph = new RandomGraph(random, seed % 5 == 4, RULES[seed % RULES.length]);
    ModelComparison comparison = new ModelComparison(graph);
    TestState state = graph.state;
    state.heap.setPoisoning(true);
    settle(graph, true);
    long otherObjects = comparison.objectCount() - 1;
    if (!droppedCall.isEmpty()) {
      state.intercept(call -> !call.equals(droppedCall));
    }
    for (int round = 0; round < ROUNDS; round++) {
      int pace = 1 << random.nextInt(8);
      for (int change = 0; change < CHANGES_PER_ROUND; change++) {
        phasesChangedIn.add(state.collector.phase());
        graph.change();
        collectALittle(graph, random, pace);
        comparison.checkNothingIsLost();
        if (change % 8 == 0) {
          state.collector.verify();
        }
      }
      settle(graph, random.nextBoolean());
      comparison.checkNothingIsKept(otherObjects);
    }
    minorCycles += state.collector.statistics().minorCycles();
    finalizations += graph.finalizations;
  }

  private static void collectALittle(RandomGraph graph, Random random, int pace) {
    Collector collector = graph.state.collector;
    switch (random.nextInt(200)) {
      case 0, 1, 2 -> collector.setMode(Mode.GENERATIONAL);
      case 3, 4 -> collector.setMode(Mode.INCREMENTAL);
      case 5 -> collector.collectInEmergency();
      case 6 -> collector.starve();
      default -> {}
    }
    Phase phase = collector.phase();
    boolean isBrief = phase != Phase.PROPAGATE && phase != Phase.SWEEP && phase != Phase.WHITEN;
    for (int steps = random.nextInt(isBrief ? 2 : 1 + pace); steps > 0; steps--) {
      graph.state.smallStep();
      if (collector.phase() != phase) {
        break;
      }
    }
    // Finalizers change the graph, so none may run in the middle of a change.
    while (collector.dueFinalizerCount() > 0) {
      graph.state.vm.safepoints.runFinalizers(1);
      graph.model.noteLosses(graph.nodes);
    }
  }

  /** Collects, in whole cycles or in steps, until that frees nothing more. */
  private static void settle(RandomGraph graph, boolean inOneGo) {
    Collector collector = graph.state.collector;
    Mode mode = collector.mode();
    collector.setMode(inOneGo ? mode : Mode.INCREMENTAL);
    graph.resurrects = false;
    for (int idleCycles = 0; idleCycles < 3; ) {
      long before = collector.statistics().frees() + graph.finalizations;
      if (inOneGo) {
        collector.collect();
      } else {
        while (!collector.step(1 << 10)) {}
      }
      collector.stop();
      graph.state.vm.safepoints.runFinalizers(Integer.MAX_VALUE);
      boolean isIdle = collector.statistics().frees() + graph.finalizations == before;
      idleCycles = isIdle ? idleCycles + 1 : 0;
    }
    graph.resurrects = true;
    collector.setMode(mode);
    collector.verify();
  }
}
