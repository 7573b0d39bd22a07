package dev.jlua.compiler.codegen;

import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.Opcode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One function's labels, and the gotos that wait for theirs.
 *
 * <p>A JMP of Lua 5.1 closes no upvalues, so a CLOSE does that. For a jump forwards it stands at
 * the label, where it is known whether any local that the jump leaves was captured. For a jump
 * backwards it stands before the JMP.
 *
 * <p>A block may define a label that hides one further out, even after its goto. So a goto waits
 * until its block ends, unless that block has the label already.
 */
final class LabelTable {
  private static final int NONE = Integer.MAX_VALUE;
  private static final int BYTES_PER_ENTRY = 160;

  /** {@code locals} is how many were active. */
  private record Label(int pc, int line, int locals) {}

  private static final class Goto {
    final Symbol name;
    final int line;

    /** Where its CLOSE for a jump backwards is, if it has one. */
    int closePc = NONE;

    JumpList jump = JumpList.NONE;

    /** How many of the locals that were active at it still are. */
    int locals;

    /** The lowest register that may be captured in a block that it leaves. */
    int closeFrom = NONE;

    Goto(Symbol name, int line, int locals) {
      this.name = name;
      this.line = line;
      this.locals = locals;
    }
  }

  private static final class Scope {
    final Map<Symbol, Label> labels = new HashMap<>();
    final Map<Symbol, List<Goto>> waiting = new LinkedHashMap<>();

    List<Goto> waitingFor(Symbol name) {
      List<Goto> gotos = waiting.get(name);
      if (gotos == null) {
        gotos = new ArrayList<>();
        waiting.put(name, gotos);
      }
      return gotos;
    }
  }

  private final GeneratorContext context;
  private final InstructionBuffer code;
  private final RegisterAllocator registers;
  private final ScopeStack blocks;

  /** By the depth of the block; the function's body is at 0. */
  private final List<Scope> scopes = new ArrayList<>();

  /** A goto that has passed a local's declaration, which only a label at a block's end allows. */
  private @Nullable Goto intruder;

  LabelTable(
      GeneratorContext context,
      InstructionBuffer code,
      RegisterAllocator registers,
      ScopeStack blocks) {
    this.context = context;
    this.code = code;
    this.registers = registers;
    this.blocks = blocks;
  }

  void jump(Symbol name, int line) {
    context.budget.charge(BYTES_PER_ENTRY);
    Scope scope = innermost();
    Goto added = new Goto(name, line, registers.locals);
    Label behind = visible(name);
    // A closure further down may capture these locals, and a goto may have led here from there.
    if (behind != null && behind.locals < registers.locals) {
      added.closePc = code.emit(Opcode.OP_CLOSE, behind.locals, 0, 0);
    }
    added.jump = code.emitJump();
    if (behind != null && scope.labels.containsKey(name)) {
      code.patchTo(added.jump, behind.pc);
    } else {
      scope.waitingFor(name).add(added);
    }
  }

  void define(Symbol name, int line) {
    context.budget.charge(BYTES_PER_ENTRY);
    Scope scope = innermost();
    Label twin = scope.labels.get(name);
    if (twin != null) {
      throw context.cursor.error(
          "label '" + name.text() + "' already defined on line " + twin.line);
    }
    int closeFrom = NONE;
    for (Goto arriving : scope.waitingFor(name)) {
      if (arriving.locals < registers.locals && intruder == null) {
        intruder = arriving;
      }
      if (arriving.closePc != NONE) {
        code.set(arriving.closePc, Instruction.asbx(Opcode.OP_JMP, 0, 0));
      }
      closeFrom = Math.min(closeFrom, arriving.closeFrom);
      code.patchToHere(arriving.jump);
    }
    scope.waiting.remove(name);
    if (closeFrom != NONE) {
      code.emit(Opcode.OP_CLOSE, closeFrom, 0, 0);
    }
    scope.labels.put(name, new Label(code.label(), line, registers.locals));
  }

  /**
   * A run of labels and empty statements is over. At a block's end, its locals are dead already.
   */
  void endRun(boolean endsBlock) {
    if (intruder != null && !endsBlock) {
      throw context.cursor.error(
          "<goto "
              + intruder.name.text()
              + "> at line "
              + intruder.line
              + " jumps into the scope of local '"
              + blocks.nameOf(intruder.locals).text()
              + "'");
    }
    intruder = null;
  }

  /** Whether code may come back to a place in a block from this depth inwards. */
  boolean hasLabelFrom(int depth) {
    for (int inner = depth; inner < scopes.size(); inner++) {
      if (!scopes.get(inner).labels.isEmpty()) {
        return true;
      }
    }
    return false;
  }

  /** Hands the waiting gotos of the block that has just ended to the one around it. */
  void leave(int firstLocal, boolean hasCapturedLocal) {
    if (scopes.size() <= blocks.depth() + 1) {
      return;
    }
    Scope ended = scopes.remove(scopes.size() - 1);
    Scope outer = innermost();
    for (List<Goto> gotos : ended.waiting.values()) {
      for (Goto leaving : gotos) {
        if (leaving.locals > firstLocal) {
          leaving.locals = firstLocal;
          leaving.closeFrom = hasCapturedLocal ? firstLocal : leaving.closeFrom;
        }
        Label behind = outer.labels.get(leaving.name);
        if (behind != null) {
          code.patchTo(leaving.jump, behind.pc);
        } else {
          outer.waitingFor(leaving.name).add(leaving);
        }
      }
    }
  }

  /** Refuses a goto that still waits when the function ends. */
  void finish() {
    if (!innermost().waiting.isEmpty()) {
      Goto lost = innermost().waiting.values().iterator().next().get(0);
      throw context.cursor.error(
          "no visible label '" + lost.name.text() + "' for <goto> at line " + lost.line);
    }
  }

  private Scope innermost() {
    while (scopes.size() <= blocks.depth()) {
      scopes.add(new Scope());
    }
    return scopes.get(blocks.depth());
  }

  private @Nullable Label visible(Symbol name) {
    Label found = null;
    for (int depth = scopes.size() - 1; depth >= 0 && found == null; depth--) {
      found = scopes.get(depth).labels.get(name);
    }
    return found;
  }
}
