package dev.jlua.compiler.codegen;

import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.Opcode;
import dev.jlua.compiler.codegen.Operand.Kind;
import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/** Generates table constructors. List items gather in registers and are stored in batches. */
public final class ConstructorGenerator {
  private static final class Constructor {
    final int newTablePc;
    final int register;
    int listItems;
    int keyedItems;
    int itemsInBatch;

    /** The newest list item. It waits, because a call gives all its values if it comes last. */
    @Nullable Operand lastItem;

    /** For the keyed field that is being read: its key, and the first free register before it. */
    int key;

    int firstFree;

    Constructor(int newTablePc, int register) {
      this.newTablePc = newTablePc;
      this.register = register;
    }
  }

  private final GeneratorContext context;
  private final ArrayDeque<Constructor> open = new ArrayDeque<>();

  public ConstructorGenerator(GeneratorContext context) {
    this.context = context;
  }

  public void begin() {
    FunctionBuilder function = context.function;
    int pc = function.code.emit(Opcode.OP_NEWTABLE, 0, 0, 0);
    Operand table = new Operand(Kind.UNPLACED, pc);
    function.placer.push(table);
    context.push(table);
    open.addLast(new Constructor(pc, table.index));
  }

  public void beginField() {
    Constructor table = open.getLast();
    if (table.lastItem != null) {
      context.function.placer.push(table.lastItem);
      table.lastItem = null;
      if (table.itemsInBatch == Instruction.FIELDS_PER_FLUSH) {
        storeBatch(table, table.itemsInBatch);
      }
    }
    table.firstFree = context.function.registers.firstFree;
  }

  public void endListField() {
    Constructor table = open.getLast();
    table.lastItem = context.pop();
    table.listItems++;
    table.itemsInBatch++;
  }

  /** The key and the {@code =} of a keyed field have been read. */
  public void beginFieldValue() {
    open.getLast().key = context.function.placer.toRegisterOrConstant(context.pop());
  }

  public void endFieldValue() {
    FunctionBuilder function = context.function;
    Constructor table = open.getLast();
    int value = function.placer.toRegisterOrConstant(context.pop());
    function.code.emit(Opcode.OP_SETTABLE, table.register, table.key, value);
    function.registers.firstFree = table.firstFree;
    table.keyedItems++;
  }

  public void end() {
    FunctionBuilder function = context.function;
    Constructor table = open.removeLast();
    Operand last = table.lastItem;
    if (last != null && last.hasManyValues()) {
      function.placer.setResultCount(last, OperandPlacer.ALL);
      storeBatch(table, 0);
      table.listItems--;
    } else if (table.itemsInBatch > 0) {
      if (last != null) {
        function.placer.push(last);
      }
      storeBatch(table, table.itemsInBatch);
    }
    int listSize = Instruction.encodeSize(table.listItems);
    int hashSize = Instruction.encodeSize(table.keyedItems);
    function.code.set(
        table.newTablePc, Instruction.abc(Opcode.OP_NEWTABLE, table.register, listSize, hashSize));
  }

  /** Emits a SETLIST of {@code count} items, or of all up to the top if that is 0. */
  private void storeBatch(Constructor table, int count) {
    InstructionBuffer code = context.function.code;
    int batch = (table.listItems - 1) / Instruction.FIELDS_PER_FLUSH + 1;
    if (batch <= Instruction.MAX_C) {
      code.emit(Opcode.OP_SETLIST, table.register, count, batch);
    } else {
      code.emit(Opcode.OP_SETLIST, table.register, count, 0);
      code.emit(batch);
    }
    context.function.registers.firstFree = table.register + 1;
    table.itemsInBatch = 0;
  }
}
