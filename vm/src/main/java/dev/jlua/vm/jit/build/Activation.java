package dev.jlua.vm.jit.build;

import dev.jlua.vm.jit.analysis.Flow;
import dev.jlua.vm.jit.analysis.FunctionFacts;
import dev.jlua.vm.jit.analysis.InlinePlan;
import dev.jlua.vm.jit.analysis.Liveness;
import dev.jlua.vm.jit.ir.Frame;
import dev.jlua.vm.jit.ir.Node;
import dev.jlua.vm.jit.ir.State;
import org.jspecify.annotations.Nullable;

/** One running of a function within a unit: the unit's own, or an inlined call. */
final class Activation {
  /** As the count of extra arguments: the stack tells it. */
  static final int UNKNOWN = -1;

  final InlinePlan plan;
  final FunctionFacts facts;
  final Liveness liveness;
  final Flow flow;
  final Frame frame;

  /** The closure. */
  final Node function;

  /** What has shown that the closure is of this function; null for the unit's own. */
  final @Nullable Node check;

  /** Where its results go; null if the unit returns them. */
  final @Nullable CallSite site;

  final int varargCount;

  /** Set if the closure is known to be one that the unit has made. */
  @Nullable LocalClosure local;

  /** The instruction being translated. */
  int pc;

  /** The stack before that instruction. */
  @Nullable State before;

  Activation(
      InlinePlan plan,
      Flow flow,
      Frame frame,
      Node function,
      @Nullable Node check,
      @Nullable CallSite site,
      int varargCount) {
    this.plan = plan;
    this.facts = plan.facts;
    this.liveness = facts.liveness();
    this.flow = flow;
    this.frame = frame;
    this.function = function;
    this.check = check;
    this.site = site;
    this.varargCount = varargCount;
  }

  @Nullable Activation caller() {
    return site == null ? null : site.owner;
  }
}
