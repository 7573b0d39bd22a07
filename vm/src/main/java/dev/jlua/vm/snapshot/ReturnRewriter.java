package dev.jlua.vm.snapshot;

import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.LocalVariable;
import dev.jlua.chunk.Opcode;
import dev.jlua.chunk.Prototype;
import dev.jlua.chunk.verify.Verifier;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Makes a main chunk call one more upvalue just before it returns.
 *
 * <p>A script keeps most of its data in top-level locals, which are gone once it has returned. A
 * debug hook could catch the moment, but would keep the script out of the compiled tier. So each
 * return becomes a jump to three added instructions: get the upvalue, call it, return.
 */
final class ReturnRewriter {
  private static final int ADDED = 3;

  private final Prototype main;
  private final List<LocalVariable> locals;
  private int[] code;
  private int[] lines;
  private int registers;

  private ReturnRewriter(Prototype main) {
    this.main = main;
    this.locals = new ArrayList<>(List.of(main.locals()));
    this.code = main.code().clone();
    this.lines = main.lines();
    this.registers = main.maxStackSize();
  }

  /** Returns the changed function, or {@code main} itself if it has no room for the change. */
  static Prototype announce(Prototype main) {
    ReturnRewriter rewriter = new ReturnRewriter(main);
    List<Integer> returns = new ArrayList<>();
    for (int pc = 0; pc < main.code().length; pc += main.widthAt(pc)) {
      if (Instruction.opcode(main.code()[pc]) == Opcode.OP_RETURN) {
        returns.add(pc);
      }
    }
    // The last return matters most, and going backwards keeps it within a jump's reach.
    for (int index = returns.size() - 1; index >= 0; index--) {
      rewriter.divert(returns.get(index));
    }
    Prototype changed = rewriter.build();
    return Verifier.findings(changed, 1).isEmpty() ? changed : main;
  }

  private void divert(int pc) {
    int start = code.length;
    if (start - pc - 1 > Instruction.MAX_SBX) {
      return;
    }
    // The debug information ends the top-level locals just before the final return.
    int scopeEnd = pc == main.code().length - 1 ? pc : pc + 1;
    int liveCount = 0;
    for (LocalVariable local : main.locals()) {
      if (local.startPc() <= pc && local.endPc() >= scopeEnd) {
        locals.add(new LocalVariable(local.name(), start, start + ADDED));
        liveCount++;
      }
    }
    if (Instruction.b(code[pc]) == 0) {
      dropOpenResults(pc);
    }
    int original = code[pc];
    int afterResults = Instruction.a(original) + Instruction.b(original) - 1;
    int free = isStripped() ? main.maxStackSize() : Math.max(liveCount, afterResults);
    registers = Math.max(registers, free + 1);
    code = Arrays.copyOf(code, start + ADDED);
    code[pc] = Instruction.asbx(Opcode.OP_JMP, 0, start - pc - 1);
    code[start] = Instruction.abc(Opcode.OP_GETUPVAL, free, main.upvalueCount(), 0);
    code[start + 1] = Instruction.abc(Opcode.OP_CALL, free, 1, 1);
    code[start + 2] = original;
    if (!isStripped()) {
      lines = Arrays.copyOf(lines, start + ADDED);
      Arrays.fill(lines, start, start + ADDED, lines[pc]);
    }
  }

  /**
   * Results of unknown count leave no safe place for a call, and a tail call would drop the locals.
   * Nobody reads what a script returns, so the instruction before the return is made to give none.
   */
  private void dropOpenResults(int pc) {
    int source = code[pc - 1];
    int register = Instruction.a(source);
    code[pc - 1] =
        Instruction.opcode(source) == Opcode.OP_VARARG
            ? Instruction.abc(Opcode.OP_VARARG, register, 1, 0)
            : Instruction.abc(Opcode.OP_CALL, register, Instruction.b(source), 1);
    code[pc] = Instruction.abc(Opcode.OP_RETURN, 0, 1, 0);
  }

  private boolean isStripped() {
    return main.lines().length == 0;
  }

  private Prototype build() {
    byte[][] upvalueNames = main.upvalueNames();
    if (!isStripped() && upvalueNames.length == main.upvalueCount()) {
      upvalueNames = Arrays.copyOf(upvalueNames, upvalueNames.length + 1);
      upvalueNames[main.upvalueCount()] = "(script end)".getBytes(StandardCharsets.US_ASCII);
    }
    return new Prototype(
        main.source(),
        main.lineDefined(),
        main.lastLineDefined(),
        main.upvalueCount() + 1,
        main.parameterCount(),
        main.varargFlags(),
        registers,
        code,
        main.constants(),
        main.children(),
        lines,
        locals.toArray(new LocalVariable[0]),
        upvalueNames);
  }
}
