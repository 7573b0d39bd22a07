package dev.jlua.compiler.codegen;

import dev.jlua.chunk.LocalVariable;
import dev.jlua.chunk.Opcode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One function's blocks and local variables. The n-th active local is in register n. */
final class ScopeStack {
  private static final int MAX_ACTIVE = 200;
  private static final int MAX_DECLARED = Short.MAX_VALUE;
  private static final int BYTES_PER_LOCAL = 64;

  private static final class Local {
    final Symbol name;
    int startPc;
    int endPc;

    Local(Symbol name) {
      this.name = name;
    }
  }

  private static final class Block {
    final int firstLocal;
    final boolean isLoop;
    boolean hasCapturedLocal;
    JumpList breaks = JumpList.NONE;

    Block(int firstLocal, boolean isLoop) {
      this.firstLocal = firstLocal;
      this.isLoop = isLoop;
    }
  }

  private final GeneratorContext context;
  private final InstructionBuffer code;
  private final RegisterAllocator registers;
  private final int lineDefined;
  private final List<Local> all = new ArrayList<>();
  private final List<Block> blocks = new ArrayList<>();

  /** The active locals, then those that are declared but not yet visible. */
  private Local[] stack = new Local[8];

  private int declared;

  /** Null until the function has a label or a goto. */
  private @Nullable LabelTable labels;

  ScopeStack(
      GeneratorContext context,
      InstructionBuffer code,
      RegisterAllocator registers,
      int lineDefined) {
    this.context = context;
    this.code = code;
    this.registers = registers;
    this.lineDefined = lineDefined;
  }

  /** Declares a local, which stays hidden until it is activated. */
  void declare(Symbol name) {
    if (declared == MAX_ACTIVE) {
      throw context.limitError(lineDefined, MAX_ACTIVE, "local variables");
    }
    if (all.size() == MAX_DECLARED) {
      throw context.cursor.errorWithoutPlace("too many local variables");
    }
    context.budget.charge(BYTES_PER_LOCAL);
    if (declared == stack.length) {
      stack = Arrays.copyOf(stack, declared * 2);
    }
    Local local = new Local(name);
    all.add(local);
    stack[declared++] = local;
  }

  int hiddenCount() {
    return declared - registers.locals;
  }

  void activate(int count) {
    for (int i = 0; i < count; i++) {
      stack[registers.locals++].startPc = code.size();
    }
  }

  /** Tells debuggers that the newest local has its value only from here on. */
  void restartNewest() {
    stack[registers.locals - 1].startPc = code.size();
  }

  /** Returns the register of the innermost active local with this name, or -1. */
  int find(Symbol name) {
    int register = registers.locals - 1;
    while (register >= 0 && stack[register].name != name) {
      register--;
    }
    return register;
  }

  /** Notes that a closure shares the local, so its block must close it. */
  void markCaptured(int register) {
    for (int i = blocks.size() - 1; i >= 0; i--) {
      if (blocks.get(i).firstLocal <= register) {
        blocks.get(i).hasCapturedLocal = true;
        return;
      }
    }
  }

  boolean innermostHasCapturedLocal() {
    return blocks.get(blocks.size() - 1).hasCapturedLocal;
  }

  void enterBlock() {
    blocks.add(new Block(registers.locals, false));
  }

  /** Enters a block that {@code break} leaves. */
  void enterLoop() {
    blocks.add(new Block(registers.locals, true));
  }

  void leave() {
    Block block = blocks.remove(blocks.size() - 1);
    deactivateFrom(block.firstLocal);
    if (labels != null) {
      labels.leave(block.firstLocal, block.hasCapturedLocal);
    }
    if (block.hasCapturedLocal) {
      code.emit(Opcode.OP_CLOSE, block.firstLocal, 0, 0);
    }
    registers.releaseTemporaries();
    code.patchToHere(block.breaks);
  }

  void breakLoop() {
    boolean mustClose = false;
    for (int i = blocks.size() - 1; i >= 0; i--) {
      Block block = blocks.get(i);
      if (block.isLoop) {
        // With a label, a closure further down may run before the break does.
        mustClose |=
            labels != null && labels.hasLabelFrom(i + 1) && registers.locals > block.firstLocal;
        if (mustClose) {
          code.emit(Opcode.OP_CLOSE, block.firstLocal, 0, 0);
        }
        block.breaks = code.join(block.breaks, code.emitJump());
        return;
      }
      mustClose |= block.hasCapturedLocal;
    }
    throw context.cursor.errorNearToken("no loop to break");
  }

  int depth() {
    return blocks.size();
  }

  Symbol nameOf(int register) {
    return stack[register].name;
  }

  LabelTable labels() {
    if (labels == null) {
      labels = new LabelTable(context, code, registers, this);
    }
    return labels;
  }

  /** See {@link LabelTable#endRun}. */
  void endLabels(boolean endsBlock) {
    if (labels != null) {
      labels.endRun(endsBlock);
    }
  }

  LocalVariable[] finish() {
    if (labels != null) {
      labels.finish();
    }
    deactivateFrom(0);
    LocalVariable[] result = new LocalVariable[all.size()];
    for (int i = 0; i < result.length; i++) {
      Local local = all.get(i);
      result[i] = new LocalVariable(local.name.bytes(), local.startPc, local.endPc);
    }
    return result;
  }

  private void deactivateFrom(int register) {
    while (registers.locals > register) {
      stack[--registers.locals].endPc = code.size();
    }
    declared = register;
  }
}
