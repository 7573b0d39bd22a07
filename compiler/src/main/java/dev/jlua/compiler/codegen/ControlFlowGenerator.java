package dev.jlua.compiler.codegen;

import dev.jlua.chunk.Opcode;
import dev.jlua.compiler.codegen.Operand.Kind;
import java.util.ArrayDeque;

/** Generates blocks, conditionals and loops. */
public final class ControlFlowGenerator {
  /** A {@code for} keeps its state in three hidden locals, below its variables. */
  private static final int HIDDEN_LOCALS = 3;

  /** An {@code if} or loop that is being read. Each kind uses some of the fields. */
  private static final class Construct {
    /** Jumps that are taken if the latest condition is false. */
    JumpList whenFalse = JumpList.NONE;

    /** Jumps from the ends of an if's branches. */
    JumpList toEnd = JumpList.NONE;

    /** Where a loop jumps back to. */
    int top;

    /** A for's jump to its test, which follows the body. */
    JumpList toTest = JumpList.NONE;

    boolean isNumeric;
    int firstRegister;
    int variableCount;
    int line;
  }

  private final GeneratorContext context;
  private final ArrayDeque<Construct> open = new ArrayDeque<>();

  public ControlFlowGenerator(GeneratorContext context) {
    this.context = context;
  }

  public void enterScope() {
    scopes().enterBlock();
  }

  public void leaveScope() {
    scopes().leave();
  }

  public void breakLoop() {
    scopes().breakLoop();
  }

  public void jump(Symbol label, int line) {
    scopes().labels().jump(label, line);
  }

  public void label(Symbol name, int line) {
    scopes().labels().define(name, line);
  }

  /** A run of labels and empty statements is over. */
  public void endLabels(boolean endsBlock) {
    scopes().endLabels(endsBlock);
  }

  /** The last expression is the condition of the innermost construct. */
  public void condition() {
    Operand condition = context.pop();
    if (condition.kind == Kind.NIL) {
      condition.kind = Kind.FALSE;
    }
    context.function.operators.continueIfTrue(condition);
    open.getLast().whenFalse = condition.whenFalse;
  }

  public void beginIf() {
    open.addLast(new Construct());
  }

  /** An {@code elseif} or {@code else} comes next. */
  public void nextBranch() {
    Construct construct = open.getLast();
    construct.toEnd = code().join(construct.toEnd, code().emitJump());
    code().patchToHere(construct.whenFalse);
    construct.whenFalse = JumpList.NONE;
  }

  public void endIf() {
    Construct construct = open.removeLast();
    code().patchToHere(code().join(construct.toEnd, construct.whenFalse));
  }

  public void beginWhile() {
    beginLoop().top = code().label();
  }

  public void endWhileBody() {
    code().patchTo(code().emitJump(), open.getLast().top);
  }

  public void endWhile() {
    leaveScope();
    code().patchToHere(open.removeLast().whenFalse);
  }

  /** The body's scope takes in the condition. */
  public void beginRepeat() {
    beginWhile();
    enterScope();
  }

  public void endRepeat() {
    Construct loop = open.removeLast();
    if (scopes().innermostHasCapturedLocal()) {
      // The body's locals must be closed both on the way out and on the way round.
      breakLoop();
      code().patchToHere(loop.whenFalse);
      leaveScope();
      code().patchTo(code().emitJump(), loop.top);
    } else {
      leaveScope();
      code().patchTo(loop.whenFalse, loop.top);
    }
    leaveScope();
  }

  public void beginNumericFor(Symbol variable, int line) {
    Construct loop = beginFor("(for index)", "(for limit)", "(for step)", variable);
    loop.isNumeric = true;
    loop.line = line;
  }

  public void beginGenericFor(Symbol firstVariable) {
    beginFor("(for generator)", "(for state)", "(for control)", firstVariable);
  }

  /** The last expression is the start, limit or step of a numeric for. */
  public void forValue() {
    context.function.placer.push(context.pop());
  }

  /** The last {@code count} expressions, which start on {@code line}, follow {@code in}. */
  public void iterator(int count, int line) {
    FunctionBuilder function = context.function;
    function.placer.pushAndPad(context.top(), HIDDEN_LOCALS - count);
    context.drop(count);
    // Each pass calls a copy of the three.
    function.registers.makeRoom(HIDDEN_LOCALS);
    open.getLast().line = line;
  }

  /** The {@code do} of a for comes next. */
  public void endForHeader() {
    FunctionBuilder function = context.function;
    Construct loop = open.getLast();
    if (loop.isNumeric && function.registers.firstFree < loop.firstRegister + HIDDEN_LOCALS) {
      function.placer.push(Operand.numeral(context.folder.one(), loop.line));
    }
    scopes().activate(HIDDEN_LOCALS);
  }

  public void beginForBody() {
    Construct loop = open.getLast();
    loop.toTest =
        loop.isNumeric
            ? code().emitOpenJump(Opcode.OP_FORPREP, loop.firstRegister)
            : code().emitJump();
    loop.top = code().size();
    loop.variableCount = scopes().hiddenCount();
    enterScope();
    scopes().activate(loop.variableCount);
    context.function.registers.take(loop.variableCount);
  }

  public void endForBody() {
    Construct loop = open.getLast();
    leaveScope();
    code().patchToHere(loop.toTest);
    if (loop.isNumeric) {
      JumpList back = code().emitOpenJump(Opcode.OP_FORLOOP, loop.firstRegister);
      code().setLineOfLast(loop.line);
      code().patchTo(back, loop.top);
    } else {
      code().emit(Opcode.OP_TFORLOOP, loop.firstRegister, 0, loop.variableCount);
      code().setLineOfLast(loop.line);
      code().patchTo(code().emitJump(), loop.top);
    }
  }

  public void endFor() {
    open.removeLast();
    leaveScope();
  }

  private Construct beginFor(String first, String second, String third, Symbol variable) {
    Construct loop = beginLoop();
    loop.firstRegister = context.function.registers.firstFree;
    scopes().declare(context.symbols.intern(first));
    scopes().declare(context.symbols.intern(second));
    scopes().declare(context.symbols.intern(third));
    scopes().declare(variable);
    return loop;
  }

  private Construct beginLoop() {
    Construct loop = new Construct();
    open.addLast(loop);
    scopes().enterLoop();
    return loop;
  }

  private InstructionBuffer code() {
    return context.function.code;
  }

  private ScopeStack scopes() {
    return context.function.scopes;
  }
}
