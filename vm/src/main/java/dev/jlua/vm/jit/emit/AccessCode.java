package dev.jlua.vm.jit.emit;

import static dev.jlua.vm.heap.value.Values.NIL;
import static java.util.Objects.requireNonNull;
import static org.objectweb.asm.Opcodes.AALOAD;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ARRAYLENGTH;
import static org.objectweb.asm.Opcodes.DUP;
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

import dev.jlua.vm.heap.Headers;
import dev.jlua.vm.heap.table.HashPart;
import dev.jlua.vm.heap.table.HashedFieldAccess;
import dev.jlua.vm.heap.table.PartWord;
import dev.jlua.vm.heap.table.SlotAccess;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.jit.ir.Kind;
import dev.jlua.vm.jit.ir.Node;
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
      case NODE -> findNode(node);
      case LOAD_FIELD -> element(node).integer(HashPart.VALUE).op(IADD).op(LALOAD);
      case POSITION -> position(node);
      case LOAD_ITEM -> element(node).op(LALOAD);
      case STORE_FIELD -> store(element(node).integer(HashPart.VALUE).op(IADD), node);
      case WRITE -> store(wordOfCell(node, (int) node.number), node);
      case STORE_ITEM -> storeItem(node);
      case BARRIER -> barrier(node);
      default -> {
        return false;
      }
    }
    if (node.kind != Kind.NONE) {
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
    int slot = (int) node.number;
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
      code.op(DUP).local(ISTORE, SPARE).jump(IFLT, exits.of(node)).mark(found);
    }
    code.local(ILOAD, SPARE);
  }

  private void position(Node node) {
    Node index = node.input(1);
    if (!index.isConstant() || Values.toDouble(index.number) <= 0) {
      operands.push(index, Kind.WHOLE).compare(0, IFLE, exits.of(node));
    }
    operands.push(index, Kind.WHOLE);
    countOf(node.input(0)).op(LCMP).jump(IFGT, exits.of(node));
    offsetOf(node.input(0));
    operands.push(index, Kind.WHOLE).op(L2I).op(IADD).integer(1).op(ISUB);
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
    if (!node.input(2).kind.isNumber()) {
      operands.boxed(node.input(2)).compare(NIL, IFEQ, changesFill);
    }
    element(node).op(LALOAD).compare(NIL, IFNE, plain).mark(changesFill).heap();
    operands.boxed(node.input(3));
    operands.push(node.input(4), Kind.WHOLE).op(L2I);
    operands
        .boxed(node.input(2))
        .call(SlotAccess.class, "refill")
        .jump(IFEQ, exits.of(node))
        .mark(plain);
    store(element(node), node);
  }

  private void barrier(Node node) {
    Label done = new Label();
    wordOfCell(node, 0).op(LALOAD).op(L2I).integer(Headers.BLACK).op(IAND).jump(IFEQ, done).heap();
    operands.boxed(node.input(1));
    operands.boxed(node.input(2)).call(SlotAccess.class, "storedInBlack").mark(done);
  }
}
