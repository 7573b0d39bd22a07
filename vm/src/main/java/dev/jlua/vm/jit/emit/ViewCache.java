package dev.jlua.vm.jit.emit;

import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.LLOAD;
import static org.objectweb.asm.Opcodes.LSTORE;

import dev.jlua.vm.heap.table.ViewAccess;
import dev.jlua.vm.jit.runtime.CompiledAccess;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Keeps {@linkplain ViewAccess views} of tables in JVM locals. A view is numbered by its table's
 * <em>source</em>, which is a register, the globals or a constant, and by its part.
 */
final class ViewCache {
  /** As an operand: the running function's table of globals. It is no register and no constant. */
  static final int GLOBALS = 255;

  static final int NODES = 0;
  static final int ARRAY = 1;

  private static final int FIRST_CONSTANT = 256;

  /** What the passes over one unit share. */
  static final class Plan {
    private final List<Long> constants = new ArrayList<>();

    /** The views that are worth their locals, or null while that is being found out. */
    @Nullable BitSet wanted;
  }

  /** The views that this pass has found already loaded. */
  final BitSet reused = new BitSet();

  private final Plan plan;
  private final BytecodeWriter code;
  private final RegisterMover registers;
  private final Map<Integer, Integer> locals = new HashMap<>();
  private int nextLocal;

  ViewCache(Plan plan, BytecodeWriter code, RegisterMover registers, int firstLocal) {
    this.plan = plan;
    this.code = code;
    this.registers = registers;
    this.nextLocal = firstLocal;
  }

  static void drop(BitSet views, int source) {
    views.clear(2 * source, 2 * source + 2);
  }

  /** Returns the register whose table a view shows, or -1. */
  static int registerOf(int view) {
    return view / 2 < GLOBALS ? view / 2 : -1;
  }

  BytecodeWriter pushTable(int operand) {
    return operand == GLOBALS
        ? code.heap().stack().base().call(CompiledAccess.class, "globals")
        : registers.pushBoxed(operand);
  }

  /** Pushes the two halves of a view of a table, unless it would be used only this once. */
  boolean push(int table, int part) {
    int view = 2 * sourceOf(table) + part;
    if (registers.known.views.get(view)) {
      reused.set(view);
    } else {
      load(view);
    }
    if (isWanted(view)) {
      code.local(ALOAD, localOf(view) + 2).local(LLOAD, localOf(view));
    }
    return isWanted(view);
  }

  /** Loads a view. An unwanted one is only noted, so that every pass knows the same. */
  void load(int view) {
    registers.known.views.set(view);
    if (!isWanted(view)) {
      return;
    }
    int source = view / 2;
    code.heap();
    if (source >= FIRST_CONSTANT) {
      code.value(plan.constants.get(source - FIRST_CONSTANT));
    } else {
      pushTable(source);
    }
    code.call(ViewAccess.class, view % 2 == NODES ? "nodesOf" : "arrayOf");
    code.op(DUP2).local(LSTORE, localOf(view)).heap().call(ViewAccess.class, "segmentOf");
    code.local(ASTORE, localOf(view) + 2);
  }

  private boolean isWanted(int view) {
    return plan.wanted == null || plan.wanted.get(view);
  }

  private int sourceOf(int table) {
    if (table == GLOBALS || !registers.get(table).isConstant()) {
      return table;
    }
    Long constant = registers.get(table).constant();
    if (!plan.constants.contains(constant)) {
      plan.constants.add(constant);
    }
    return FIRST_CONSTANT + plan.constants.indexOf(constant);
  }

  private int localOf(int view) {
    Integer local = locals.get(view);
    if (local == null) {
      local = nextLocal;
      nextLocal += 3;
      locals.put(view, local);
    }
    return local;
  }
}
