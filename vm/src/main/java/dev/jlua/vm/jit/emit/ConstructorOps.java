package dev.jlua.vm.jit.emit;

import static dev.jlua.vm.interpreter.decode.Feedback.GUESSED_WRONG;
import static org.objectweb.asm.Opcodes.IFEQ;

import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.Opcode;
import dev.jlua.vm.heap.table.ConstructorLayout;
import dev.jlua.vm.heap.table.HashedFieldAccess;
import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.interpreter.decode.ConstructorSizes;
import dev.jlua.vm.jit.analysis.RegisterEffects;
import dev.jlua.vm.jit.analysis.RegisterValue;
import dev.jlua.vm.jit.analysis.UnitRequest;
import dev.jlua.vm.jit.runtime.CompiledSteps;
import java.util.BitSet;
import java.util.Map;

/**
 * Translates table constructors. While nothing else has seen a table, its {@link ConstructorLayout}
 * is known.
 */
final class ConstructorOps {
  private static final int MAX_ITEMS_IN_LINE = 8;

  private final Pass pass;
  private final UnitRequest facts;
  private final BytecodeWriter code;
  private final RegisterMover registers;

  ConstructorOps(Pass pass) {
    this.pass = pass;
    this.facts = pass.facts;
    this.code = pass.code;
    this.registers = pass.registers;
  }

  /** Forgets the shapes of the tables that an instruction lets out of their constructors. */
  void noteEscapes(int instruction) {
    Map<Integer, ConstructorLayout> shapes = registers.known.shapes;
    if (shapes.isEmpty()) {
      return;
    }
    BitSet read = new BitSet();
    RegisterEffects.addRead(facts.function, pass.pc, read);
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
    ConstructorLayout shape = registers.known.shapes.remove(table);
    RegisterValue name = registers.get(key);
    if (shape == null || !name.isConstant() || !facts.isName(name.constant())) {
      return false;
    }
    int hash = facts.hash(name.constant());
    ConstructorLayout.Insertion insertion = shape.insert(name.constant(), hash);
    if (insertion == null) {
      return false;
    }
    ConstructorLayout after = insertion.after();
    if (insertion.collides()) {
      if (pass.saw(GUESSED_WRONG)) {
        return false;
      }
      pushTable(table).integer(insertion.main()).call(ConstructorLayout.class, "isTaken");
      code.jump(IFEQ, pass.fail());
    }
    if (insertion.collides() && insertion.node() == insertion.main()) {
      pushTable(table).value(name.constant()).integer(hash);
      registers.pushBoxed(value).call(HashedFieldAccess.class, "store").jump(IFEQ, pass.fail());
    } else {
      if (insertion.collides()) {
        pushTable(table).integer(insertion.main()).word(after.linkAt(insertion.main()));
        code.call(ConstructorLayout.class, "chain");
      }
      pushTable(table).integer(insertion.node()).value(name.constant());
      code.word(after.linkAt(insertion.node())).word(after.meta());
      registers.pushBoxed(value).call(ConstructorLayout.class, "put");
    }
    registers.known.shapes.put(table, after);
    return true;
  }

  private BytecodeWriter pushTable(int table) {
    code.heap();
    return registers.pushBoxed(table);
  }

  void create(int a, int encodedEntries) {
    int items = ConstructorSizes.itemHint(facts.function, pass.pc);
    int entries = ConstructorSizes.sizeHint(facts.function, encodedEntries);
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
      registers.known.shapes.put(a, new ConstructorLayout(items, nodeCount));
    }
  }

  /** Stores the registers after {@code a}, up to {@code end}, as one batch of a list. */
  void setList(int a, int end, int batch) {
    ConstructorLayout shape = registers.known.shapes.remove(a);
    int count = end - a - 1;
    boolean isKnown = end != Pass.AT_TOP && batch == 1;
    if (isKnown && shape != null && count == shape.arraySize() && count <= MAX_ITEMS_IN_LINE) {
      for (int position = 0; position < count; position++) {
        pushTable(a).integer(position);
        registers.pushBoxed(a + 1 + position).call(ConstructorLayout.class, "putItem");
      }
    } else if (end == Pass.AT_TOP && batch == 1 && !pass.saw(GUESSED_WRONG)) {
      pass.flushLive();
      registers.known.views.clear();
      code.place(pass.site(a)).call(CompiledSteps.class, "setOpenList").jump(IFEQ, pass.fail());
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
