package dev.jlua.vm.jit;

import dev.jlua.vm.code.FunctionCode;
import dev.jlua.vm.heap.CompiledCode;
import dev.jlua.vm.heap.Proto;
import dev.jlua.vm.heap.function.Protos;
import dev.jlua.vm.heap.table.MethodCache;
import dev.jlua.vm.interpreter.Tier;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.jit.analysis.FixedUpvalues;
import dev.jlua.vm.jit.analysis.Purpose;
import dev.jlua.vm.jit.analysis.Trust;
import dev.jlua.vm.jit.analysis.UnitRequest;
import dev.jlua.vm.jit.analysis.UpvalueSnapshot;
import dev.jlua.vm.jit.runtime.Unit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Decides what is compiled and when, and when a function's units are dropped for better ones. */
public final class Jit extends Tier {
  /** Hears what the tier does. It must not touch the heap. */
  public interface Listener {
    /** A unit starts at the instruction {@code pc}; that of a call, at -1. */
    void compiled(Proto proto, int pc);

    void fellBack(Proto proto, int pc, boolean wasCold);

    /** A function is left to the interpreter, for good or until it is compiled anew. */
    void dropped(Proto proto, String reason);
  }

  /** The steps between two looks at a unit that is not ready. */
  private static final int PATIENCE = 64;

  /** The steps before a function that could not be compiled is looked at again. */
  private static final int LONG_PATIENCE = 1 << 16;

  /** However often a script has been loaded, a function must take so many steps in one state. */
  private static final int MIN_HEAT = 8;

  /** A request from a script that is loaded again and again counts up to so many times. */
  private static final int MAX_REQUEST_WEIGHT = 64;

  private static final int RETRIES_WITH_FULL_TRUST = 3;
  private static final int MAX_RETRIES = 8;

  /** What the classes of one state may take, outside the heap's books. */
  private static final long MAX_CLASS_BYTES = 16 << 20;

  /** Analysing a longer function for one of its loops would take longer than running it. */
  private static final int MAX_INSTRUCTIONS = 1 << 16;

  private final Vm vm;
  private final Policy policy;
  private final Promotion promotion;
  private final @Nullable Listener listener;
  private @Nullable Consumer<String> lister;
  private boolean fixesUpvalues = true;
  private boolean canDefineClasses = true;
  private boolean countsInstructions;

  /** At least what the classes take: those of freed functions count until the next tally. */
  private long classBytes;

  public Jit(Vm vm, Policy policy, @Nullable Listener listener) {
    this.vm = vm;
    this.policy = policy;
    this.promotion = new Promotion(vm.heap, policy);
    this.listener = listener;
    if (policy.promotion < vm.safepoints.interval()) {
      vm.safepoints.setInterval(policy.promotion / 2 - 1);
    }
  }

  /** Has the intermediate form of each unit shown as text, when the unit comes into use. */
  public void setLister(@Nullable Consumer<String> newLister) {
    lister = newLister;
  }

  @Override
  protected void loaded(Proto main) {
    FixedUpvalues.find(main.code);
    // Each state may run a function only a little, and yet all together run it a lot.
    int halved = policy.heat >> Math.min(main.loadNumber - 1, Integer.SIZE - 1);
    prepare(main, Math.max(halved, Math.min(policy.heat, MIN_HEAT)));
  }

  private void prepare(Proto proto, int heat) {
    FunctionCode code = proto.code;
    boolean isWarm = code.sharedUnits instanceof History history && history.isWarm;
    proto.heat = isWarm && proto.loadNumber > 1 ? 0 : heat;
    proto.fixedUpvalues = fixesUpvalues ? code.unassignedUpvalues : 0;
    for (int child = 0; child < code.children.length; child++) {
      prepare(proto.child(child), heat);
    }
  }

  @Override
  protected @Nullable CompiledCode codeAt(Proto proto, int position, boolean isCall, int base) {
    CompiledCode code =
        proto.tierState instanceof BoundUnits units
            ? units.at(isCall ? History.CALL : position)
            : null;
    return code != null ? code : TierSlowPaths.request(this, proto, position, isCall, base);
  }

  /**
   * Counts a request for a unit that the state lacks, has it compiled in time, and returns it once
   * it is ready.
   */
  @Nullable CompiledCode request(Proto proto, int position, boolean isCall, int base) {
    BoundUnits units = unitsOf(proto);
    int pc = isCall ? History.CALL : position;
    if (units.isOutdated()) {
      drop(proto, "it fell back too often");
    }
    History.Entry entry = units.generation.entryAt(pc);
    Compilation compilation = entry.compilation;
    if (compilation == null) {
      if (entry.requests < (isCall ? policy.calls : policy.passes)
          && !(units.history.isHot && units.history.wasCompiled(pc))) {
        entry.requests += Math.min(proto.loadNumber / 4 + 1, MAX_REQUEST_WEIGHT);
        return null;
      }
      if (!mayCompile(proto)) {
        return null;
      }
      Purpose purpose = units.history.purpose(policy.promotion, countsInstructions);
      UnitRequest request =
          new UnitRequest(
              vm,
              base,
              position,
              isCall,
              purpose,
              trustOf(units.generation),
              new CompiledCallees(vm.heap, proto));
      compilation = new Compilation(vm, request, lister != null);
      units.history.noteCompiled(pc);
      entry.compilation = compilation;
      units.history.isWarm = true;
      if (policy.waits()) {
        compilation.run();
      } else {
        CompilerThread.SHARED.submit(compilation);
      }
    }
    if (!compilation.isDone()) {
      proto.heat = PATIENCE;
      return null;
    }
    if (compilation.code == null) {
      refuse(proto, entry, compilation.failure);
      return null;
    }
    return bind(proto, pc, compilation, compilation.code, vm.thread.stack[base - 1]);
  }

  private BoundUnits unitsOf(Proto proto) {
    if (proto.tierState instanceof BoundUnits units) {
      return units;
    }
    BoundUnits units =
        new BoundUnits(
            proto.loadNumber > 1 && !countsInstructions
                ? History.sharedOf(proto.code)
                : new History(policy == Policy.HASTY_SHARED));
    proto.tierState = units;
    return units;
  }

  private boolean mayCompile(Proto proto) {
    String obstacle = null;
    if (!canDefineClasses) {
      obstacle = "this JVM cannot define classes";
    } else if (MetaspaceWatch.SHARED.isFull()) {
      obstacle = "the JVM has no room for more classes";
    } else if (proto.decoded.length > MAX_INSTRUCTIONS) {
      obstacle = "it is too long";
    } else if (classBytes > MAX_CLASS_BYTES && tallyClasses() > MAX_CLASS_BYTES / 4 * 3) {
      obstacle = "compiled code has reached its budget";
    } else if (!policy.waits() && CompilerThread.SHARED.isBusy()) {
      proto.heat = policy.heat;
      return false;
    }
    if (obstacle != null) {
      giveUp(proto, obstacle);
    }
    return obstacle == null;
  }

  private long tallyClasses() {
    classBytes = 0;
    for (Proto proto : vm.heap.protos.all()) {
      classBytes += proto.tierState instanceof BoundUnits units ? units.classBytes : 0;
    }
    return classBytes;
  }

  private Trust trustOf(History.Generation generation) {
    if (generation.retries >= MAX_RETRIES) {
      return Trust.NONE;
    }
    return policy == Policy.AT_ONCE || generation.retries >= RETRIES_WITH_FULL_TRUST
        ? Trust.WHAT_RAN
        : Trust.FULL;
  }

  private void refuse(Proto proto, History.Entry entry, @Nullable Throwable failure) {
    // Lack of memory or of Java stack passes, so the function may ask again.
    boolean passes = failure instanceof VirtualMachineError || MetaspaceWatch.SHARED.isFull();
    boolean isRefused =
        failure instanceof SecurityException
            || failure instanceof UnsupportedOperationException
            || failure instanceof NoClassDefFoundError;
    assert passes || isRefused : failure;
    canDefineClasses &= !isRefused;
    if (passes) {
      entry.compilation = null;
    }
    if (failure != null) {
      giveUp(proto, "it could not be compiled: " + failure);
    }
  }

  /** Makes this state's instance of a unit, unless the closure's upvalues do not suit it. */
  private @Nullable CompiledCode bind(
      Proto proto, int pc, Compilation done, Unit unit, long closure) {
    BoundUnits units = unitsOf(proto);
    UpvalueSnapshot upvalues = new UpvalueSnapshot(vm.heap, closure);
    long wrong = upvalues.contradictions(proto, done.upvalues, done.isShared());
    if (wrong != 0) {
      units.history.vary(units.generation, wrong);
      drop(proto, "its upvalues differ between states");
      return null;
    }
    CompiledCode code = unit.bind(vm, proto, proto.constants, upvalues.values);
    units.upvalues = upvalues;
    if (vm.kept.length < done.keptCount) {
      vm.kept = Arrays.copyOf(vm.kept, done.keptCount);
    }
    units.add(pc, code, done.classBytes);
    classBytes += done.classBytes;
    if (pc == History.CALL) {
      Protos.setCompiledCode(vm.heap, proto, code);
    } else {
      proto.lastEntered = code;
      proto.lastEntry = pc;
    }
    if (listener != null) {
      listener.compiled(proto, pc);
    }
    if (lister != null && done.listing != null) {
      lister.accept(done.listing);
    }
    return code;
  }

  private void giveUp(Proto proto, String reason) {
    proto.heat = LONG_PATIENCE;
    if (listener != null) {
      listener.dropped(proto, reason);
    }
  }

  @Override
  public void fellBack(Proto proto, Proto where, int pc, boolean wasCold) {
    if (listener != null) {
      listener.fellBack(where, pc, wasCold);
    }
    BoundUnits units = unitsOf(proto);
    History.Generation generation = units.generation;
    // Units that have been dropped may still be running; their failures are old news.
    if (units.classBytes > 0
        && generation.retries < MAX_RETRIES
        && (units.isOutdated()
            || ++generation.fallbacks > policy.fallbacks << generation.retries)) {
      units.history.retry(generation);
      drop(proto, "it fell back too often");
    }
  }

  @Override
  public void hasLearned(Proto proto, CompiledCode code) {
    BoundUnits units = unitsOf(proto);
    if (units.holds(code)) {
      units.history.relearn(units.generation);
      forget(proto, units);
    }
  }

  @Override
  public boolean sampled(Proto proto, int steps) {
    BoundUnits units = unitsOf(proto);
    promotion.count(units.history, steps);
    if (units.isOutdated()) {
      forget(proto, units);
    }
    return units.classBytes > 0 || !units.history.isHot;
  }

  @Override
  protected void instantiatedAgain(Proto parent, int pc) {
    List<Proto> changed = new ArrayList<>();
    FixedUpvalues.instantiatedAgain(parent, pc, changed);
    for (Proto proto : changed) {
      markAnew(proto);
      drop(proto, "it got a second closure");
    }
  }

  @Override
  public boolean isWorthCompiling(long steps) {
    return steps >= policy.promotion / 8;
  }

  @Override
  protected void startCounting() {
    if (!countsInstructions) {
      countsInstructions = true;
      for (Proto proto : vm.heap.protos.all()) {
        drop(proto, "a hook counts instructions");
        proto.tierState = null;
      }
    }
  }

  @Override
  protected void variablesChanged() {
    if (fixesUpvalues) {
      fixesUpvalues = false;
      for (Proto proto : vm.heap.protos.all()) {
        if (proto.fixedUpvalues != 0) {
          proto.fixedUpvalues = 0;
          markAnew(proto);
          drop(proto, "a debugger changed a variable");
        }
      }
    }
  }

  /** Units that have inlined a function stop recognising it. */
  private void markAnew(Proto proto) {
    vm.heap.protos.markAnew(proto);
    MethodCache.forgetAll(vm.heap);
  }

  private void drop(Proto proto, String reason) {
    if (proto.tierState instanceof BoundUnits units) {
      if (listener != null && units.classBytes > 0) {
        listener.dropped(proto, reason);
      }
      forget(proto, units);
    }
  }

  private void forget(Proto proto, BoundUnits units) {
    units.clear();
    proto.lastEntered = null;
    Protos.setCompiledCode(vm.heap, proto, null);
  }
}
