package dev.jlua.chunk.verify;

import dev.jlua.chunk.ChunkException;
import dev.jlua.chunk.LocalVariable;
import dev.jlua.chunk.Prototype;
import dev.jlua.chunk.source.SourceCompiler;
import java.util.ArrayList;
import java.util.List;

/**
 * Checks that a function's code is safe to run. The VM relies on all of this:
 *
 * <ul>
 *   <li>Every register, constant, upvalue and child that an instruction names exists, and the name
 *       of a global is a string. TFORLOOP has three registers for its call.
 *   <li>Control never leaves the code, which ends in RETURN, and never enters a group of words in
 *       its middle. The groups are a test and its JMP, SETLIST and its count, CLOSURE and its
 *       captures, and an instruction that leaves an open list of values and the one that takes it.
 *   <li>An open list starts inside the range that its taker reads. TAILCALL is followed by the
 *       RETURN of its results, and FORPREP jumps to its FORLOOP.
 *   <li>No closure can reach into a callee's frame or a loop's state; see {@link CaptureCheck}.
 *   <li>Debug information is absent or complete, and names no more live locals than registers.
 * </ul>
 *
 * <p>Types are left to the VM: it checks what SETLIST and FORLOOP find in their registers.
 */
public final class Verifier {
  /**
   * One fault.
   *
   * @param function which function: {@code main}, or {@code main/2/1} for the first child of its
   *     second child
   * @param lineDefined the line at which that function starts, or 0
   * @param pc the instruction, from 0, or -1 if the fault is in the function as a whole
   * @param problem what is wrong
   */
  public record Finding(String function, int lineDefined, int pc, String problem) {
    /** Returns the place and the problem; instructions count from 1, as in a listing. */
    public String describe() {
      return "function "
          + function
          + (lineDefined == 0 ? "" : " (line " + lineDefined + ")")
          + (pc < 0 ? "" : ", instruction " + (pc + 1))
          + ": "
          + problem;
    }
  }

  private final List<Finding> findings = new ArrayList<>();
  private final int[] path = new int[SourceCompiler.MAX_NESTING + 1];
  private final int limit;
  private int depth;

  private Verifier(int limit) {
    this.limit = limit;
  }

  /** Throws the first fault of {@code main} or a function inside it. */
  public static void verify(Prototype main) throws ChunkException {
    List<Finding> first = findings(main, 1);
    if (!first.isEmpty()) {
      throw ChunkException.of("bad code", first.get(0).describe());
    }
  }

  /** Returns the faults of {@code main} and the functions inside it, at most {@code limit}. */
  public static List<Finding> findings(Prototype main, int limit) {
    Verifier verifier = new Verifier(limit);
    verifier.visit(main);
    return verifier.findings;
  }

  private void visit(Prototype function) {
    int before = findings.size();
    checkFields(function);
    checkDebugInformation(function);
    new CodeCheck(function, this).run();
    if (findings.size() == before && !isFull() && function.children().length > 0) {
      new CaptureCheck(function, this).run();
    }
    for (int i = 0; i < function.children().length && !isFull(); i++) {
      path[depth++] = i + 1;
      visit(function.children()[i]);
      depth--;
    }
  }

  private void checkFields(Prototype function) {
    int registers = function.maxStackSize();
    int flags = function.varargFlags();
    if (registers > Prototype.MAX_REGISTERS) {
      report(function, -1, "it has " + registers + " registers, but the limit is 250");
    }
    if (function.parameterCount() + (flags & Prototype.HAS_ARG) > registers) {
      report(function, -1, "it has more parameters than its " + registers + " registers");
    }
    int withArg = Prototype.IS_VARARG | Prototype.HAS_ARG;
    if (flags != 0
        && flags != Prototype.IS_VARARG
        && (flags | Prototype.NEEDS_ARG) != (withArg | Prototype.NEEDS_ARG)) {
      report(function, -1, "its vararg flags are " + flags + ", not 0, 2, 3 or 7");
    }
  }

  private void checkDebugInformation(Prototype function) {
    int size = function.code().length;
    int lines = function.lines().length;
    if (lines != 0 && lines != size) {
      report(function, -1, "it has " + lines + " line numbers for " + size + " instructions");
    }
    int names = function.upvalueNames().length;
    if (names != 0 && names != function.upvalueCount()) {
      report(
          function, -1, "it has " + names + " names for " + function.upvalueCount() + " upvalues");
    }
    if (function.locals().length > 0) {
      checkLocals(function);
    }
  }

  private void checkLocals(Prototype function) {
    int size = function.code().length;
    int[] change = new int[size + 1];
    for (LocalVariable local : function.locals()) {
      if (local.startPc() > local.endPc() || local.endPc() > size) {
        report(function, -1, "a local's range of instructions lies outside the code");
        return;
      }
      change[local.startPc()]++;
      change[local.endPc()]--;
    }
    int live = 0;
    for (int pc = 0; pc < size; pc++) {
      live += change[pc];
      if (live > function.maxStackSize()) {
        report(function, pc, "more locals are live than there are registers");
        return;
      }
    }
  }

  boolean isFull() {
    return findings.size() >= limit;
  }

  void report(Prototype function, int pc, String problem) {
    if (isFull()) {
      return;
    }
    StringBuilder name = new StringBuilder("main");
    for (int level = 0; level < depth; level++) {
      name.append('/').append(path[level]);
    }
    findings.add(new Finding(name.toString(), function.lineDefined(), pc, problem));
  }
}
