package dev.jlua.compiler.codegen;

import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.Opcode;
import dev.jlua.compiler.codegen.Operand.Kind;
import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/** Generates table constructors. List items gather in registers and are stored in batches. */
public final class Tables {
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

  private final Compilation compilation;
  private final ArrayDeque<Constructor> open = new ArrayDeque<>();

  public Tables(Compilation compilation) {
    this.compilation = compilation;
  }

  public void begin() {
    FunctionBuilder function = compilation.function;
    int pc = function.code.emit(Opcode.OP_NEWTABLE, 0, 0, 0);
    Operand table = new Operand(Kind.UNPLACED, pc);
    function.values.push(table);
    compilation.push(table);
    open.addLast(new Constructor(pc, table.index));
  }

  public void beginField() {
    Constructor table = open.getLast();
    if (table.lastItem != null) {
      compilation.function.values.push(table.lastItem);
      table.lastItem = null;
      if (table.itemsInBatch == Instruction.FIELDS_PER_FLUSH) {
        storeBatch(table, table.itemsInBatch);
      }
    }
    table.firstFree = compilation.function.registers.firstFree;
  }

  public void endListField() {
    Constructor table = open.getLast();
    table.lastItem = compilation.pop();
    table.listItems++;
    table.itemsInBatch++;
  }

  /** The key and the {@code =} of a keyed field have been read. */
  public void beginFieldValue() {
    open.getLast().key = compilation.function.values.toRegisterOrConstant(compilation.pop());
  }

  public void endFieldValue() {
    FunctionBuilder function = compilation.function;
    Constructor table = open.getLast();
    int value = function.values.toRegisterOrConstant(compilation.pop());
    function.code.emit(Opcode.OP_SETTABLE, table.register, table.key, value);
    function.registers.firstFree = table.firstFree;
    table.keyedItems++;
  }

  public void end() {
    FunctionBuilder function = compilation.function;
    Constructor table = open.removeLast();
    Operand last = table.lastItem;
    if (last != null && last.hasManyValues()) {
      function.values.setResultCount(last, Values.ALL);
      storeBatch(table, 0);
      table.listItems--;
    } else if (table.itemsInBatch > 0) {
      if (last != null) {
        function.values.push(last);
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
    Code code = compilation.function.code;
    int batch = (table.listItems - 1) / Instruction.FIELDS_PER_FLUSH + 1;
    if (batch <= Instruction.MAX_C) {
      code.emit(Opcode.OP_SETLIST, table.register, count, batch);
    } else {
      code.emit(Opcode.OP_SETLIST, table.register, count, 0);
      code.emit(batch);
    }
    compilation.function.registers.firstFree = table.register + 1;
    table.itemsInBatch = 0;
  }
}
