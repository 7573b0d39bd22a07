package dev.jlua.compiler.codegen;

import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.LocalVariable;
import dev.jlua.chunk.Opcode;
import dev.jlua.chunk.Prototype;
import dev.jlua.compiler.codegen.Operand.Kind;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A function that is being compiled: its parts, its upvalues and the functions inside it. */
final class FunctionBuilder {
  private static final int MAX_UPVALUES = 60;
  private static final int BYTES_PER_FUNCTION = 192;
  private static final int BYTES_PER_UPVALUE = 8;

  /** An upvalue, and the MOVE or GETUPVAL by which the enclosing function hands it over. */
  private record Upvalue(Symbol name, int capture) {}

  final @Nullable FunctionBuilder enclosing;
  final int lineDefined;
  final InstructionBuffer code;
  final RegisterAllocator registers;
  final ConstantPool constants;
  final ScopeStack scopes;
  final OperandPlacer placer;
  final OperatorEmitter operators;
  int parameterCount;
  int varargFlags;

  private final GeneratorContext context;
  private final List<Upvalue> upvalues = new ArrayList<>();
  private final List<Prototype> children = new ArrayList<>();

  FunctionBuilder(GeneratorContext context, @Nullable FunctionBuilder enclosing, int lineDefined) {
    context.budget.charge(BYTES_PER_FUNCTION);
    this.context = context;
    this.enclosing = enclosing;
    this.lineDefined = lineDefined;
    code = new InstructionBuffer(context.cursor, context.budget);
    registers = new RegisterAllocator(context.cursor);
    constants = new ConstantPool(context.cursor, context.budget);
    scopes = new ScopeStack(context, code, registers, lineDefined);
    placer = new OperandPlacer(code, registers, constants, context.folder);
    operators = new OperatorEmitter(code, registers, placer, context.folder);
  }

  /** Returns the variable that {@code name} means here. */
  Operand variable(Symbol name) {
    int register = scopes.find(name);
    if (register >= 0) {
      return new Operand(Kind.LOCAL, register);
    }
    int upvalue = upvalue(name);
    return upvalue >= 0
        ? new Operand(Kind.UPVALUE, upvalue)
        : new Operand(Kind.GLOBAL, constants.string(name));
  }

  /** Returns the upvalue for a local of an enclosing function, or -1 if none has that name. */
  private int upvalue(Symbol name) {
    if (enclosing == null) {
      return -1;
    }
    // What the enclosing functions can see does not change while this one is open.
    for (int i = 0; i < upvalues.size(); i++) {
      if (upvalues.get(i).name == name) {
        return i;
      }
    }
    int register = enclosing.scopes.find(name);
    if (register >= 0) {
      enclosing.scopes.markCaptured(register);
      return addUpvalue(name, Instruction.abc(Opcode.OP_MOVE, 0, register, 0));
    }
    int outer = enclosing.upvalue(name);
    return outer < 0 ? -1 : addUpvalue(name, Instruction.abc(Opcode.OP_GETUPVAL, 0, outer, 0));
  }

  private int addUpvalue(Symbol name, int capture) {
    if (upvalues.size() == MAX_UPVALUES) {
      throw context.limitError(lineDefined, MAX_UPVALUES, "upvalues");
    }
    context.budget.charge(BYTES_PER_UPVALUE);
    upvalues.add(new Upvalue(name, capture));
    return upvalues.size() - 1;
  }

  /** Finishes a function inside this one, and emits the CLOSURE that makes it. */
  Operand closure(FunctionBuilder child, int lastLineDefined) {
    Prototype prototype = child.finish(lastLineDefined);
    if (children.size() == Instruction.MAX_BX) {
      throw context.cursor.errorWithoutPlace("constant table overflow");
    }
    int pc = code.emit(Instruction.abx(Opcode.OP_CLOSURE, 0, children.size()));
    children.add(prototype);
    for (Upvalue upvalue : child.upvalues) {
      code.emit(upvalue.capture);
    }
    return new Operand(Kind.UNPLACED, pc);
  }

  Prototype finish(int lastLineDefined) {
    LocalVariable[] locals = scopes.finish();
    code.emit(Opcode.OP_RETURN, 0, 1, 0);
    byte[][] upvalueNames = new byte[upvalues.size()][];
    for (int i = 0; i < upvalueNames.length; i++) {
      upvalueNames[i] = upvalues.get(i).name.bytes();
    }
    return new Prototype(
        context.chunkName,
        lineDefined,
        lastLineDefined,
        upvalues.size(),
        parameterCount,
        varargFlags,
        registers.mostUsed(),
        code.finishWords(),
        constants.finish(),
        children.toArray(new Prototype[0]),
        code.finishLines(),
        locals,
        upvalueNames);
  }
}
