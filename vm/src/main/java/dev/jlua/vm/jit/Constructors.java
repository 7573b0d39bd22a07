package dev.jlua.vm.jit;

import static dev.jlua.vm.interpreter.Feedback.GUESSED_WRONG;
import static org.objectweb.asm.Opcodes.IFEQ;

import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.Opcode;
import dev.jlua.vm.heap.Shape;
import dev.jlua.vm.heap.TableFields;
import dev.jlua.vm.heap.Tables;
import dev.jlua.vm.interpreter.CompiledSteps;
import java.util.BitSet;
import java.util.Map;

/**
 * Translates table constructors. While nothing else has seen a table, its {@link Shape} is known.
 */
final class Constructors {
  private static final int MAX_ITEMS_IN_LINE = 8;

  private final Pass pass;
  private final Facts facts;
  private final Code code;
  private final Registers registers;

  Constructors(Pass pass) {
    this.pass = pass;
    this.facts = pass.facts;
    this.code = pass.code;
    this.registers = pass.registers;
  }

  /** Forgets the shapes of the tables that an instruction lets out of their constructors. */
  void noteEscapes(int instruction) {
    Map<Integer, Shape> shapes = registers.known.shapes;
    if (shapes.isEmpty()) {
      return;
    }
    BitSet read = new BitSet();
    Effects.addRead(facts.function, pass.pc, read);
    int a = Instruction.a(instruction);
    boolean fills =
        Instruction.opcode(instruction) == Opcode.OP_SETLIST
            || (Instruction.opcode(instruction) == Opcode.OP_SETTABLE
                && Instruction.b(instruction) != a
                && Instruction.c(instruction) != a);
    read.set(a, read.get(a) && !fills);
    shapes.keySet().removeIf(table -> read.get(table) || pass.liveness.isNamed(pass.pc, table));
  }

  /** Translates a SETTABLE if it adds a field to a table of known shape. */
  boolean setField(int table, int key, int value) {
    Shape shape = registers.known.shapes.remove(table);
    Value name = registers.get(key);
    if (shape == null || !name.isConstant() || !facts.isName(name.constant())) {
      return false;
    }
    int hash = facts.hash(name.constant());
    Shape.Insertion insertion = shape.insert(name.constant(), hash);
    if (insertion == null) {
      return false;
    }
    Shape after = insertion.after();
    if (insertion.collides()) {
      if (pass.saw(GUESSED_WRONG)) {
        return false;
      }
      pushTable(table).integer(insertion.main()).call(Shape.class, "isTaken");
      code.jump(IFEQ, pass.fail());
    }
    if (insertion.collides() && insertion.node() == insertion.main()) {
      pushTable(table).value(name.constant()).integer(hash);
      registers.pushBoxed(value).call(TableFields.class, "store").jump(IFEQ, pass.fail());
    } else {
      if (insertion.collides()) {
        pushTable(table).integer(insertion.main()).word(after.linkAt(insertion.main()));
        code.call(Shape.class, "chain");
      }
      pushTable(table).integer(insertion.node()).value(name.constant());
      code.word(after.linkAt(insertion.node())).word(after.meta());
      registers.pushBoxed(value).call(Shape.class, "put");
    }
    registers.known.shapes.put(table, after);
    return true;
  }

  private Code pushTable(int table) {
    code.heap();
    return registers.pushBoxed(table);
  }

  void create(int a, int encodedEntries) {
    int items = CompiledSteps.itemHint(facts.function, pass.pc);
    int entries = CompiledSteps.entryHint(facts.function, encodedEntries);
    int nodeCount = Tables.nodeCountFor(entries);
    registers.flush(pass.liveness.live(pass.pc), a);
    registers.forgetFrom(a);
    registers.known.views.clear();
    code.place(pass.site(a));
    boolean isSmall = Tables.fitsOneCell(items, nodeCount);
    if (isSmall) {
      code.heap().integer(items).integer(nodeCount).call(CompiledSteps.class, "newSmallTable");
    } else {
      code.integer(items).integer(entries).call(CompiledSteps.class, "newTable");
    }
    pass.storeMade(a);
    if (isSmall && items + nodeCount > 0 && !pass.liveness.captured.get(a)) {
      registers.known.shapes.put(a, new Shape(items, nodeCount));
    }
  }

  /** Stores the registers after {@code a}, up to {@code end}, as one batch of a list. */
  void setList(int a, int end, int batch) {
    Shape shape = registers.known.shapes.remove(a);
    int count = end - a - 1;
    boolean isKnown = end != Pass.AT_TOP && batch == 1;
    if (isKnown && shape != null && count == shape.arraySize() && count <= MAX_ITEMS_IN_LINE) {
      for (int position = 0; position < count; position++) {
        pushTable(a).integer(position);
        registers.pushBoxed(a + 1 + position).call(Shape.class, "putItem");
      }
    } else if (!isKnown || pass.saw(GUESSED_WRONG)) {
      if (end != Pass.AT_TOP && Instruction.takesOpenList(facts.code[pass.pc])) {
        code.vm().slot(end).call(CompiledSteps.class, "setTop");
      }
      pass.stepInGeneral();
    } else {
      pass.flushLive();
      registers.known.views.clear();
      code.place(pass.site(end)).integer(count).call(CompiledSteps.class, "setList");
      code.jump(IFEQ, pass.fail());
    }
    registers.forgetFrom(a + 1);
  }
}
