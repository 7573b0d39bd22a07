package dev.jlua.compiler.codegen;

import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.Opcode;
import dev.jlua.chunk.Prototype;
import dev.jlua.compiler.codegen.Operand.Kind;
import java.util.Objects;

/** Generates declarations, assignments, function definitions and returns. */
public final class StatementGenerator {
  private final GeneratorContext context;

  public StatementGenerator(GeneratorContext context) {
    this.context = context;
  }

  public void endStatement() {
    context.function.registers.releaseTemporaries();
  }

  public void declareLocal(Symbol name) {
    context.function.scopes.declare(name);
  }

  /** Gives the declared locals the values of the last {@code valueCount} expressions. */
  public void endLocals(int valueCount) {
    FunctionBuilder function = context.function;
    int count = function.scopes.hiddenCount();
    if (valueCount == 0) {
      function.placer.pushNils(count);
    } else {
      function.placer.pushAndPad(context.top(), count - valueCount);
      context.drop(valueCount);
    }
    function.scopes.activate(count);
  }

  /** Whether the last expression is a call, which can stand as a statement. */
  public boolean isCall() {
    return context.top().kind == Kind.CALL;
  }

  public void endCall() {
    context.function.placer.setResultCount(context.pop(), 0);
  }

  /** Checks that the last expression can be assigned to. */
  public void requireVariable() {
    if (!context.top().isVariable()) {
      throw context.cursor.errorNearToken("syntax error");
    }
  }

  /** The last expression is a target of an assignment, after {@code earlierCount} others. */
  public void furtherTarget(int earlierCount) {
    if (context.top().kind == Kind.LOCAL) {
      protectEarlierTargets(context.top().index, earlierCount);
    }
    if (earlierCount > context.levelsLeft()) {
      throw context.limitError(
          context.function.lineDefined, context.levelsLeft(), "variables in assignment");
    }
    requireVariable();
  }

  /** Targets are stored from last to first, so in {@code t[i], i = ...} the field needs a copy. */
  private void protectEarlierTargets(int local, int earlierCount) {
    FunctionBuilder function = context.function;
    int copy = function.registers.firstFree;
    boolean needed = false;
    for (int depth = 1; depth <= earlierCount; depth++) {
      Operand target = context.peek(depth);
      if (target.kind == Kind.FIELD && (target.index == local || target.key == local)) {
        target.index = target.index == local ? copy : target.index;
        target.key = target.key == local ? copy : target.key;
        needed = true;
      }
    }
    if (needed) {
      function.code.emit(Opcode.OP_MOVE, copy, local, 0);
      function.registers.take(1);
    }
  }

  public void assign(int targetCount, int valueCount) {
    FunctionBuilder function = context.function;
    Operand last = context.top();
    context.drop(valueCount);
    int left = targetCount;
    if (valueCount == targetCount) {
      if (last.hasManyValues()) {
        function.placer.read(last);
      }
      function.placer.store(context.pop(), last);
      left--;
    } else {
      function.placer.pushAndPad(last, targetCount - valueCount);
      function.registers.firstFree -= Math.max(0, valueCount - targetCount);
    }
    for (; left > 0; left--) {
      Operand topRegister = new Operand(Kind.REGISTER, function.registers.firstFree - 1);
      function.placer.store(context.pop(), topRegister);
    }
  }

  public void returnValues(int count) {
    FunctionBuilder function = context.function;
    InstructionBuffer code = function.code;
    if (count == 0) {
      code.emit(Opcode.OP_RETURN, 0, 1, 0);
      return;
    }
    Operand last = context.top();
    context.drop(count);
    if (last.hasManyValues()) {
      function.placer.setResultCount(last, OperandPlacer.ALL);
      if (count == 1 && last.kind == Kind.CALL) {
        code.set(last.index, Instruction.withOpcode(code.get(last.index), Opcode.OP_TAILCALL));
      }
      code.emit(Opcode.OP_RETURN, function.registers.locals, 0, 0);
    } else if (count == 1) {
      code.emit(Opcode.OP_RETURN, function.placer.toRegister(last), 2, 0);
    } else {
      function.placer.push(last);
      code.emit(Opcode.OP_RETURN, function.registers.locals, count + 1, 0);
    }
  }

  public void beginFunction(int line, boolean isMethod) {
    context.function = new FunctionBuilder(context, context.function, line);
    if (isMethod) {
      declareLocal(context.symbols.intern("self"));
    }
  }

  public void varargParameter() {
    declareLocal(context.symbols.intern("arg"));
    context.function.varargFlags = Prototype.IS_VARARG | Prototype.HAS_ARG | Prototype.NEEDS_ARG;
  }

  public void endParameters() {
    FunctionBuilder function = context.function;
    int count = function.scopes.hiddenCount();
    function.scopes.activate(count);
    function.registers.take(count);
    function.parameterCount = function.varargFlags == 0 ? count : count - 1;
  }

  /** Returns the line at which the innermost open function starts. */
  public int functionLine() {
    return context.function.lineDefined;
  }

  /** Ends the innermost function, which becomes the last expression. */
  public void endFunction(int line) {
    FunctionBuilder inner = context.function;
    context.function = Objects.requireNonNull(inner.enclosing);
    context.push(context.function.closure(inner, line));
  }

  /** Stores a function in the variable before it; the store belongs to its first {@code line}. */
  public void endFunctionStatement(int line) {
    assign(1, 1);
    context.function.code.setLineOfLast(line);
  }

  /** The local is visible at once, so that the function can call itself. */
  public void beginLocalFunction(Symbol name) {
    FunctionBuilder function = context.function;
    declareLocal(name);
    context.push(new Operand(Kind.LOCAL, function.registers.take(1)));
    function.scopes.activate(1);
  }

  public void endLocalFunction() {
    assign(1, 1);
    context.function.scopes.restartNewest();
  }
}
