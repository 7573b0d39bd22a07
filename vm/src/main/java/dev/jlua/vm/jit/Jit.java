package dev.jlua.vm.jit;

import dev.jlua.vm.heap.CompiledCode;
import dev.jlua.vm.heap.Proto;
import dev.jlua.vm.heap.Protos;
import dev.jlua.vm.interpreter.Site;
import dev.jlua.vm.interpreter.Tier;
import dev.jlua.vm.interpreter.Vm;
import java.util.ArrayList;
import java.util.List;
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

  private static final int RETRIES_WITH_FULL_TRUST = 3;
  private static final int MAX_RETRIES = 8;

  /** What the classes of one state may take, outside the heap's books. */
  private static final long MAX_CLASS_BYTES = 16 << 20;

  /** Analysing a longer function for one of its loops would take longer than running it. */
  private static final int MAX_INSTRUCTIONS = 1 << 16;

  private final Vm vm;
  private final Policy policy;
  private final @Nullable Listener listener;
  private boolean fixesUpvalues = true;
  private boolean canDefineClasses = true;

  /** At least what the classes take: those of freed functions count until the next tally. */
  private long classBytes;

  public Jit(Vm vm, Policy policy, @Nullable Listener listener) {
    this.vm = vm;
    this.policy = policy;
    this.listener = listener;
  }

  @Override
  protected int initialHeat() {
    return policy.heat;
  }

  @Override
  protected void loaded(Proto main) {
    if (fixesUpvalues && main.prototype.children().length > 0) {
      FixedUpvalues.find(main);
    }
  }

  @Override
  protected @Nullable CompiledCode codeAt(
      Proto proto, int position, boolean isCall, long[] stack, int base) {
    History history = historyOf(proto);
    History.Entry entry = history.entryAt(isCall ? History.CALL : position - proto.start);
    if (entry.code != null) {
      return entry.code;
    }

    if (entry.compilation == null) {
      if (entry.requests++ < (isCall ? policy.calls : policy.passes)) {
        return null;
      }
      if (!mayCompile(proto)) {
        return null;
      }
      Facts facts =
          new Facts(vm, proto, position - proto.start, isCall, trustOf(history), stack, base);
      entry.compilation = new Compilation(vm, facts);
      if (policy.waits()) {
        entry.compilation.run();
      } else {
        CompilerThread.SHARED.submit(entry.compilation);
      }
    }
    if (entry.compilation.isDone()) {
      install(proto, history, entry, entry.compilation);
    } else {
      proto.heat = PATIENCE;
    }
    return entry.code;
  }

  private static History historyOf(Proto proto) {
    if (proto.tierState instanceof History history) {
      return history;
    }
    History history = new History();
    proto.tierState = history;
    return history;
  }

  private boolean mayCompile(Proto proto) {
    String obstacle = null;
    if (!canDefineClasses) {
      obstacle = "ASM is missing, or this JVM cannot define classes";
    } else if (MetaspaceWatch.isFull()) {
      obstacle = "the JVM has no room for more classes";
    } else if (proto.feedback.length > MAX_INSTRUCTIONS || proto.code.length >= Site.MAX_POSITION) {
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
    for (Proto proto : Protos.all(vm.heap)) {
      classBytes += proto.tierState instanceof History history ? history.classBytes : 0;
    }
    return classBytes;
  }

  private Facts.Trust trustOf(History history) {
    if (history.retries >= MAX_RETRIES) {
      return Facts.Trust.NONE;
    }
    return policy == Policy.AT_ONCE || history.retries >= RETRIES_WITH_FULL_TRUST
        ? Facts.Trust.WHAT_RAN
        : Facts.Trust.FULL;
  }

  private void install(Proto proto, History history, History.Entry entry, Compilation done) {
    entry.code = done.code;
    if (done.code == null && MetaspaceWatch.isFull()) {
      entry.compilation = null;
      return;
    }
    if (done.code == null) {
      // Lack of memory or of Java stack passes, so the function may ask again.
      boolean passes = done.failure instanceof VirtualMachineError;
      boolean isRefused =
          done.failure instanceof SecurityException
              || done.failure instanceof UnsupportedOperationException
              || done.failure instanceof NoClassDefFoundError;
      assert passes || isRefused : done.failure;
      canDefineClasses &= !isRefused;
      entry.compilation = passes ? null : done;
      giveUp(proto, "it could not be compiled: " + done.failure);
      return;
    }
    history.classBytes += done.classBytes;
    classBytes += done.classBytes;
    if (entry.pc == History.CALL) {
      Protos.setCompiledCode(vm.heap, proto, done.code);
    }
    if (listener != null) {
      listener.compiled(proto, entry.pc);
    }
  }

  private void giveUp(Proto proto, String reason) {
    proto.heat = LONG_PATIENCE;
    if (listener != null) {
      listener.dropped(proto, reason);
    }
  }

  @Override
  protected void fellBack(Proto proto, int pc, boolean wasCold) {
    if (listener != null) {
      listener.fellBack(proto, pc, wasCold);
    }
    History history = historyOf(proto);
    // Units that have been dropped may still be running; their failures are old news.
    if (history.classBytes > 0
        && history.retries < MAX_RETRIES
        && ++history.fallbacks > policy.fallbacks << history.retries) {
      history.retries++;
      drop(proto, "it fell back too often");
    }
  }

  @Override
  protected void instantiatedAgain(Proto parent, int pc) {
    List<Proto> changed = new ArrayList<>();
    FixedUpvalues.instantiatedAgain(parent, pc, changed);
    for (Proto proto : changed) {
      drop(proto, "it got a second closure");
    }
  }

  @Override
  protected void variablesChanged() {
    if (fixesUpvalues) {
      fixesUpvalues = false;
      for (Proto proto : Protos.all(vm.heap)) {
        if (proto.fixedUpvalues != 0) {
          proto.fixedUpvalues = 0;
          drop(proto, "a debugger changed a variable");
        }
      }
    }
  }

  private void drop(Proto proto, String reason) {
    if (proto.tierState instanceof History history) {
      if (listener != null && history.classBytes > 0) {
        listener.dropped(proto, reason);
      }
      history.dropUnits();
      Protos.setCompiledCode(vm.heap, proto, null);
    }
  }
}
