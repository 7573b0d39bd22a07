package dev.jlua.vm.jit.emit;

import static dev.jlua.vm.heap.value.Values.NIL;
import static java.util.Objects.requireNonNull;
import static org.objectweb.asm.Opcodes.AALOAD;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ARRAYLENGTH;
import static org.objectweb.asm.Opcodes.D2I;
import static org.objectweb.asm.Opcodes.DCMPG;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.I2D;
import static org.objectweb.asm.Opcodes.I2L;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.IAND;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.IFGT;
import static org.objectweb.asm.Opcodes.IFLE;
import static org.objectweb.asm.Opcodes.IFLT;
import static org.objectweb.asm.Opcodes.IFNE;
import static org.objectweb.asm.Opcodes.IF_ICMPGE;
import static org.objectweb.asm.Opcodes.IF_ICMPLT;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.IMUL;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.ISUB;
import static org.objectweb.asm.Opcodes.L2I;
import static org.objectweb.asm.Opcodes.LALOAD;
import static org.objectweb.asm.Opcodes.LASTORE;
import static org.objectweb.asm.Opcodes.LCMP;
import static org.objectweb.asm.Opcodes.LSHR;
import static org.objectweb.asm.Opcodes.LUSHR;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.table.HashPart;
import dev.jlua.vm.heap.table.HashedFieldAccess;
import dev.jlua.vm.heap.table.MethodCache;
import dev.jlua.vm.heap.table.PartWord;
import dev.jlua.vm.heap.table.SlotAccess;
import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.operation.Lookups;
import dev.jlua.vm.jit.ir.Form;
import dev.jlua.vm.jit.ir.Node;
import dev.jlua.vm.jit.ir.Op;
import dev.jlua.vm.jit.runtime.CompiledAccess;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;

/**
 * Writes out the steps of an access to a table. It is the twin, in bytecode, of {@link SlotAccess},
 * and takes the layouts from the constants of the classes that own them.
 */
final class AccessCode {
  private static final int SPARE = BytecodeWriter.SPARE;

  private final BytecodeWriter code;
  private final Operands operands;
  private final ExitWriter exits;

  AccessCode(MethodWriter method) {
    code = method.code;
    operands = method.operands;
    exits = method.exits;
  }

  /** Returns false if the node is none of these. */
  boolean write(Node node) {
    switch (node.op) {
      case CELL -> cell(node);
      case PART -> wordOfCell(node, (int) node.number).op(LALOAD);
      case SEGMENT -> segment(node.input(0));
      case SEGMENT_OF -> {
        segments();
        operands.push(node.input(0)).integer(Integer.SIZE).op(LUSHR).op(L2I).op(AALOAD);
      }
      case POSITION_OF -> operands.push(node.input(0)).op(L2I);
      case NODE -> findNode(node);
      case LOAD_FIELD -> element(node).integer(HashPart.VALUE).op(IADD).op(LALOAD);
      case POSITION -> position(node);
      case LOAD_ITEM -> element(node).op(LALOAD);
      case STORE_FIELD -> store(element(node).integer(HashPart.VALUE).op(IADD), node);
      case WRITE -> store(wordOfCell(node, (int) node.number), node);
      case STORE_ITEM -> storeItem(node);
      case META -> wordOfCell(node, Tables.META).op(LALOAD);
      case STRING_META -> code.heap().getField(Heap.class, "stringMeta", "J");
      case SEEK -> findNode(node);
      case LOOKUP_AT -> lookUpAt(node);
      case GET_AT -> getAt(node);
      case METHOD_ENTRY -> methodEntry(node);
      case ENTRY_FUNCTION -> wordOfEntry(node, MethodCache.FUNCTION);
      case ENTRY_MARK -> wordOfEntry(node, MethodCache.MARK);
      default -> {
        return false;
      }
    }
    if (node.form != Form.NONE && node.op != Op.LOOKUP_AT && node.op != Op.GET_AT) {
      operands.store(node);
    }
    return true;
  }

  private BytecodeWriter segments() {
    return code.local(ALOAD, BytecodeWriter.SEGMENTS);
  }

  /** As {@link Values#segmentIfTagged} says, the bounds check is the type check too. */
  private void cell(Node node) {
    if (node.exit == null) {
      segments();
    }
    operands.boxed(node.input(0)).integer(Integer.SIZE).op(LUSHR).op(L2I);
    code.integer(Values.segmentIfTagged(0, Values.TABLE_TAG)).op(IADD);
    if (node.exit != null) {
      code.op(DUP).local(ISTORE, SPARE).jump(IFLT, exits.of(node)).local(ILOAD, SPARE);
      segments().op(ARRAYLENGTH).jump(IF_ICMPGE, exits.of(node));
      segments().local(ILOAD, SPARE);
    }
    code.op(AALOAD);
  }

  /** Pushes the segment of a cell, and the position of one of its words. */
  private BytecodeWriter wordOfCell(Node node, int word) {
    operands.push(node.input(0));
    operands.boxed(node.input(1)).op(L2I);
    return word == 0 ? code : code.integer(word).op(IADD);
  }

  private void segment(Node part) {
    segments();
    operands
        .push(part)
        .integer(PartWord.SEGMENT_SHIFT)
        .op(LUSHR)
        .op(L2I)
        .op(Opcodes.I2C)
        .op(AALOAD);
  }

  private BytecodeWriter offsetOf(Node part) {
    return operands.push(part).op(L2I).integer(PartWord.OFFSET_MASK).op(IAND);
  }

  /** The count is negative while the collector guards the table. */
  private BytecodeWriter countOf(Node part) {
    return operands.push(part).integer(PartWord.COUNT_SHIFT).op(LSHR);
  }

  private void findNode(Node node) {
    Node part = node.input(1);
    int slot = node.op == Op.SEEK ? -1 : (int) node.number;
    countOf(part).op(L2I).integer(Math.max(slot, 0)).jump(IF_ICMPLT, exits.of(node));
    operands.push(node.input(0));
    offsetOf(part);
    if (slot < 0) {
      countOf(part)
          .op(L2I)
          .integer(requireNonNull(node.known).hash)
          .op(IAND)
          .integer(HashPart.SIZE)
          .op(IMUL)
          .op(IADD);
    } else if (slot > 0) {
      code.integer(slot * HashPart.SIZE).op(IADD);
    }
    code.op(DUP).local(ISTORE, SPARE).op(LALOAD);
    operands.boxed(node.input(2)).op(LCMP);
    if (slot >= 0) {
      code.jump(IFNE, exits.of(node));
    } else {
      Label found = new Label();
      code.jump(IFEQ, found);
      operands.push(node.input(0)).local(ILOAD, SPARE);
      operands.boxed(node.input(2)).call(HashedFieldAccess.class, "searchOn");
      code.local(ISTORE, SPARE);
      if (node.op == Op.NODE) {
        code.local(ILOAD, SPARE).jump(IFLT, exits.of(node));
      }
      code.mark(found);
    }
    code.local(ILOAD, SPARE);
  }

  private void position(Node node) {
    checkIndex(node.input(0), node.input(1), exits.of(node));
    positionOf(node.input(0), node.input(1));
  }

  private void checkIndex(Node array, Node index, Label outside) {
    if (!index.isConstant() || Values.toDouble(index.number) <= 0) {
      wholeOf(index).compare(0, IFLE, outside);
    }
    wholeOf(index);
    countOf(array).op(LCMP).jump(IFGT, outside);
  }

  private BytecodeWriter wholeOf(Node index) {
    return index.form == Form.WHOLE ? operands.push(index) : operands.number(index).op(D2I).op(I2L);
  }

  private BytecodeWriter positionOf(Node array, Node index) {
    offsetOf(array);
    return wholeOf(index).op(L2I).op(IADD).integer(1).op(ISUB);
  }

  private BytecodeWriter element(Node node) {
    operands.push(node.input(0));
    return operands.push(node.input(1));
  }

  private void store(BytecodeWriter place, Node node) {
    operands.boxed(node.input(2));
    place.op(LASTORE);
  }

  /** A store that fills or empties its place is the table's business. */
  private void storeItem(Node node) {
    Label changesFill = new Label();
    Label plain = new Label();
    if (!node.input(2).form.isNumber()) {
      operands.boxed(node.input(2)).compare(NIL, IFEQ, changesFill);
    }
    element(node).op(LALOAD).compare(NIL, IFNE, plain).mark(changesFill).heap();
    operands.boxed(node.input(3));
    operands.push(node.input(4), Form.WHOLE).op(L2I);
    operands
        .boxed(node.input(2))
        .call(SlotAccess.class, "refill")
        .jump(IFEQ, exits.of(node))
        .mark(plain);
    store(element(node), node);
  }

  private void lookUpAt(Node node) {
    Label absent = new Label();
    Label done = new Label();
    operands.push(node.input(1)).jump(IFLT, absent);
    element(node).integer(HashPart.VALUE).op(IADD).op(LALOAD);
    operands.keep(node).compare(NIL, IFNE, done).mark(absent).heap();
    operands.push(node.input(2));
    operands.boxed(node.input(3)).op(L2I).integer(Tables.META).op(IADD).op(LALOAD);
    operands
        .boxed(node.input(4))
        .integer(requireNonNull(node.known).hash)
        .call(HashedFieldAccess.class, "beyond");
    operands.keep(node).compare(HashedFieldAccess.UNKNOWN, IFEQ, exits.of(node)).mark(done);
  }

  private void getAt(Node node) {
    Label absent = new Label();
    Label done = new Label();
    Node index = node.input(3);
    if (index.form != Form.WHOLE) {
      operands.push(index).op(DUP2).op(D2I).op(I2D).op(DCMPG).jump(IFNE, absent);
    }
    checkIndex(node.input(1), index, absent);
    operands.push(node.input(0));
    positionOf(node.input(1), index).op(LALOAD);
    operands.keep(node).compare(NIL, IFNE, done).mark(absent).heap();
    operands.boxed(node.input(2));
    operands
        .boxed(index)
        .call(CompiledAccess.class, node.number == 1 ? "listItemBeyond" : "getBeyond");
    operands.keep(node).compare(Lookups.FAILED, IFEQ, exits.of(node)).mark(done);
  }

  private void methodEntry(Node node) {
    int hash = requireNonNull(node.known).hash;
    code.heap();
    operands.push(node.input(0));
    operands.boxed(node.input(1));
    operands
        .boxed(node.input(2))
        .integer(hash)
        .word(MethodCache.lackingBits(hash))
        .call(MethodCache.class, "entryOf")
        .op(DUP)
        .local(ISTORE, SPARE)
        .jump(IFLT, exits.of(node))
        .local(ILOAD, SPARE);
  }

  private void wordOfEntry(Node node, int word) {
    code.heap().getField(Heap.class, "inheritance", "[J");
    operands.push(node.input(0)).integer(word).op(IADD).op(LALOAD);
  }
}
