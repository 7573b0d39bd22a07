package dev.jlua.compiler.codegen;

import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.Opcode;
import dev.jlua.chunk.Prototype;
import dev.jlua.compiler.codegen.Operand.Kind;
import java.util.Objects;

/** Generates declarations, assignments, function definitions and returns. */
public final class Statements {
  private final Compilation compilation;

  public Statements(Compilation compilation) {
    this.compilation = compilation;
  }

  public void endStatement() {
    compilation.function.registers.releaseTemporaries();
  }

  public void declareLocal(Symbol name) {
    compilation.function.scopes.declare(name);
  }

  /** Gives the declared locals the values of the last {@code valueCount} expressions. */
  public void endLocals(int valueCount) {
    FunctionBuilder function = compilation.function;
    int count = function.scopes.hiddenCount();
    if (valueCount == 0) {
      function.values.pushNils(count);
    } else {
      function.values.pushAndPad(compilation.top(), count - valueCount);
      compilation.drop(valueCount);
    }
    function.scopes.activate(count);
  }

  /** Whether the last expression is a call, which can stand as a statement. */
  public boolean isCall() {
    return compilation.top().kind == Kind.CALL;
  }

  public void endCall() {
    compilation.function.values.setResultCount(compilation.pop(), 0);
  }

  /** Checks that the last expression can be assigned to. */
  public void requireVariable() {
    if (!compilation.top().isVariable()) {
      throw compilation.cursor.errorNearToken("syntax error");
    }
  }

  /** The last expression is a target of an assignment, after {@code earlierCount} others. */
  public void furtherTarget(int earlierCount) {
    if (compilation.top().kind == Kind.LOCAL) {
      protectEarlierTargets(compilation.top().index, earlierCount);
    }
    if (earlierCount > compilation.levelsLeft()) {
      throw compilation.limitError(
          compilation.function.lineDefined, compilation.levelsLeft(), "variables in assignment");
    }
    requireVariable();
  }

  /** Targets are stored from last to first, so in {@code t[i], i = ...} the field needs a copy. */
  private void protectEarlierTargets(int local, int earlierCount) {
    FunctionBuilder function = compilation.function;
    int copy = function.registers.firstFree;
    boolean needed = false;
    for (int depth = 1; depth <= earlierCount; depth++) {
      Operand target = compilation.peek(depth);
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
    FunctionBuilder function = compilation.function;
    Operand last = compilation.top();
    compilation.drop(valueCount);
    int left = targetCount;
    if (valueCount == targetCount) {
      if (last.hasManyValues()) {
        function.values.read(last);
      }
      function.values.store(compilation.pop(), last);
      left--;
    } else {
      function.values.pushAndPad(last, targetCount - valueCount);
      function.registers.firstFree -= Math.max(0, valueCount - targetCount);
    }
    for (; left > 0; left--) {
      Operand topRegister = new Operand(Kind.REGISTER, function.registers.firstFree - 1);
      function.values.store(compilation.pop(), topRegister);
    }
  }

  public void returnValues(int count) {
    FunctionBuilder function = compilation.function;
    Code code = function.code;
    if (count == 0) {
      code.emit(Opcode.OP_RETURN, 0, 1, 0);
      return;
    }
    Operand last = compilation.top();
    compilation.drop(count);
    if (last.hasManyValues()) {
      function.values.setResultCount(last, Values.ALL);
      if (count == 1 && last.kind == Kind.CALL) {
        code.set(last.index, Instruction.withOpcode(code.get(last.index), Opcode.OP_TAILCALL));
      }
      code.emit(Opcode.OP_RETURN, function.registers.locals, 0, 0);
    } else if (count == 1) {
      code.emit(Opcode.OP_RETURN, function.values.toRegister(last), 2, 0);
    } else {
      function.values.push(last);
      code.emit(Opcode.OP_RETURN, function.registers.locals, count + 1, 0);
    }
  }

  public void beginFunction(int line, boolean isMethod) {
    compilation.function = new FunctionBuilder(compilation, compilation.function, line);
    if (isMethod) {
      declareLocal(compilation.symbols.intern("self"));
    }
  }

  public void varargParameter() {
    declareLocal(compilation.symbols.intern("arg"));
    compilation.function.varargFlags =
        Prototype.IS_VARARG | Prototype.HAS_ARG | Prototype.NEEDS_ARG;
  }

  public void endParameters() {
    FunctionBuilder function = compilation.function;
    int count = function.scopes.hiddenCount();
    function.scopes.activate(count);
    function.registers.take(count);
    function.parameterCount = function.varargFlags == 0 ? count : count - 1;
  }

  /** Returns the line at which the innermost open function starts. */
  public int functionLine() {
    return compilation.function.lineDefined;
  }

  /** Ends the innermost function, which becomes the last expression. */
  public void endFunction(int line) {
    FunctionBuilder inner = compilation.function;
    compilation.function = Objects.requireNonNull(inner.enclosing);
    compilation.push(compilation.function.closure(inner, line));
  }

  /** Stores a function in the variable before it; the store belongs to its first {@code line}. */
  public void endFunctionStatement(int line) {
    assign(1, 1);
    compilation.function.code.setLineOfLast(line);
  }

  /** The local is visible at once, so that the function can call itself. */
  public void beginLocalFunction(Symbol name) {
    FunctionBuilder function = compilation.function;
    declareLocal(name);
    compilation.push(new Operand(Kind.LOCAL, function.registers.take(1)));
    function.scopes.activate(1);
  }

  public void endLocalFunction() {
    assign(1, 1);
    compilation.function.scopes.restartNewest();
  }
}
