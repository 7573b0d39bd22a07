package dev.jlua.vm.jit.emit;

import static dev.jlua.vm.heap.value.Values.NIL;
import static dev.jlua.vm.interpreter.decode.Feedback.ABSENT;
import static dev.jlua.vm.interpreter.decode.Feedback.GENERAL;
import static dev.jlua.vm.interpreter.decode.Feedback.GUESSED_WRONG;
import static dev.jlua.vm.interpreter.decode.Feedback.MISSED;
import static dev.jlua.vm.interpreter.decode.Feedback.NOT_NUMBER;
import static org.objectweb.asm.Opcodes.I2L;
import static org.objectweb.asm.Opcodes.IFEQ;

import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.Opcode;
import dev.jlua.vm.heap.table.HashedFieldAccess;
import dev.jlua.vm.heap.table.Metatables;
import dev.jlua.vm.heap.table.SlotAccess;
import dev.jlua.vm.heap.table.ViewAccess;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.operation.Lookups;
import dev.jlua.vm.jit.analysis.RegisterValue;
import dev.jlua.vm.jit.analysis.RegisterValue.Form;
import dev.jlua.vm.jit.analysis.UnitRequest;
import dev.jlua.vm.jit.runtime.CompiledAccess;
import dev.jlua.vm.jit.runtime.CompiledSteps;
import org.objectweb.asm.Label;

/** Translates work on tables, each access in the narrowest form that covers what it has seen. */
final class TableOps {
  /** As a key's operand: the key is the name of a global. */
  private static final int NO_OPERAND = MetamethodOps.NO_OPERAND;

  private static final int NOT_IN_ARRAY = MISSED | NOT_NUMBER | GENERAL | GUESSED_WRONG;
  private static final int NOT_OWN = ABSENT | GENERAL | GUESSED_WRONG;

  private final Pass pass;
  private final UnitRequest facts;
  private final BytecodeWriter code;
  private final RegisterMover registers;
  private final ViewCache views;
  private final MetamethodOps metamethods;

  TableOps(Pass pass, MetamethodOps metamethods) {
    this.pass = pass;
    this.facts = pass.facts;
    this.code = pass.code;
    this.registers = pass.registers;
    this.views = pass.views;
    this.metamethods = metamethods;
  }

  void getGlobal(int a, long name) {
    getField(a, ViewCache.GLOBALS, name, NO_OPERAND);
  }

  void self(int a, int object, int key) {
    registers.load(object);
    registers.move(object, a + 1);
    if (pass.saw(GENERAL)) {
      registers.flush(a + 1);
    }
    get(a, object, key);
  }

  void get(int a, int table, int key) {
    registers.load(table);
    RegisterValue keyValue = registers.get(key);
    if (isName(keyValue)) {
      getField(a, table, keyValue.constant(), key);
    } else if (!pass.saw(NOT_IN_ARRAY) && keyValue.mayBeInteger()) {
      pass.requireInteger(key);
      Class<?> owner = pushTable(table, ViewCache.ARRAY) ? ViewAccess.class : CompiledAccess.class;
      registers.pushInteger(key).call(owner, "element");
      pass.storeUnless(NIL, a, Form.BOXED);
    } else {
      pushForLookup(table);
      if (keyValue.isInteger()) {
        registers.pushInteger(key).call(CompiledAccess.class, "getIndex");
      } else if (pass.saw(NOT_NUMBER)) {
        registers.pushBoxed(key).call(Lookups.class, "get");
      } else {
        registers.pushBoxed(key).call(CompiledAccess.class, "getNumber");
      }
      storeLookup(a, table, key);
    }
  }

  private void getField(int a, int table, long name, int key) {
    if (pass.saw(NOT_OWN) || !hasOwnFeedback(key)) {
      pushForLookup(table);
      boolean isMethod =
          Instruction.opcode(facts.code[pass.pc]) == Opcode.OP_SELF && pass.saw(ABSENT);
      code.value(name).integer(facts.hash(name)).call(Lookups.class, isMethod ? "method" : "field");
      storeLookup(a, table, key);
      return;
    }
    if (pass.saw(MISSED)) {
      code.heap();
      views
          .pushTable(table)
          .value(name)
          .integer(facts.hash(name))
          .call(HashedFieldAccess.class, "own");
    } else {
      Class<?> owner = pushTable(table, ViewCache.NODES) ? ViewAccess.class : SlotAccess.class;
      code.value(name).integer(facts.slot(pass.pc)).call(owner, "field");
    }
    pass.storeUnless(NIL, a, Form.BOXED);
  }

  /** The interpreter remembers no slot for a name that comes in a register. */
  private static boolean hasOwnFeedback(int key) {
    return key == NO_OPERAND || Instruction.isConstant(key);
  }

  private boolean isName(RegisterValue key) {
    return key.isConstant() && facts.isName(key.constant());
  }

  /** Pushes a view of a table and returns true, or else the heap and the table. */
  private boolean pushTable(int table, int part) {
    boolean isView = views.push(table, part);
    if (!isView) {
      code.heap();
      views.pushTable(table);
    }
    return isView;
  }

  private void pushForLookup(int table) {
    if (pass.saw(GENERAL)) {
      pass.flushLive();
    }
    code.heap();
    views.pushTable(table);
  }

  private void storeLookup(int a, int table, int key) {
    if (!pass.saw(GENERAL)) {
      pass.storeUnless(Lookups.FAILED, a, Form.BOXED);
    } else {
      metamethods.compute(Metatables.INDEX, a, table, key);
    }
  }

  void setGlobal(long name, int value) {
    setField(ViewCache.GLOBALS, name, NO_OPERAND, value);
  }

  void set(int table, int key, int value) {
    registers.load(table);
    RegisterValue keyValue = registers.get(key);
    if (isName(keyValue)) {
      setField(table, keyValue.constant(), key, value);
    } else if (!pass.saw(NOT_IN_ARRAY) && keyValue.mayBeInteger()) {
      setElement(table, key, value);
    } else {
      pushForStore(table);
      registers.push(key, keyValue.isInteger() ? Form.INTEGER : Form.BOXED);
      registers.pushBoxed(value);
      code.call(CompiledSteps.class, keyValue.isInteger() ? "storeIndex" : "store");
      checkStored(table, key, value);
    }
  }

  private void setElement(int table, int key, int value) {
    pass.requireInteger(key);
    Label done = new Label();
    if (views.push(table, ViewCache.ARRAY)) {
      Label changesFill = new Label();
      registers.pushInteger(key);
      registers.pushBoxed(value).call(ViewAccess.class, "replaceElement").jump(IFEQ, changesFill);
      barrier(table, value);
      code.jump(done).mark(changesFill);
    }
    code.heap();
    registers.pushBoxed(table);
    registers.pushInteger(key);
    registers.pushBoxed(value).call(CompiledAccess.class, "storeElement").jump(IFEQ, pass.fail());
    code.mark(done);
  }

  private void setField(int table, long name, int key, int value) {
    if (pass.saw(NOT_OWN) || !hasOwnFeedback(key) || "__index".equals(facts.shortText(name))) {
      pushForStore(table);
      code.value(name).integer(facts.hash(name));
      registers.pushBoxed(value).call(CompiledSteps.class, "storeField");
      checkStored(table, key, value);
    } else if (pass.saw(MISSED)) {
      code.heap();
      views.pushTable(table).value(name).integer(facts.hash(name));
      registers.pushBoxed(value).call(HashedFieldAccess.class, "store").jump(IFEQ, pass.fail());
    } else {
      boolean isView = pushTable(table, ViewCache.NODES);
      code.value(name).integer(facts.slot(pass.pc));
      registers.pushBoxed(value).call(isView ? ViewAccess.class : SlotAccess.class, "replaceField");
      code.jump(IFEQ, pass.fail());
      if (isView) {
        barrier(table, value);
      }
    }
  }

  private void barrier(int table, int operand) {
    RegisterValue value = registers.get(operand);
    if (!value.isNumber() && (!value.isConstant() || Values.isReference(value.constant()))) {
      code.heap();
      views.pushTable(table);
      registers.pushBoxed(operand).call(ViewAccess.class, "stored");
    }
  }

  /** A table that grows keeps itself, the key and the value alive, so those need no flush. */
  private void pushForStore(int table) {
    if (pass.saw(GENERAL)) {
      pass.flushLive();
    }
    int site = pass.beforeAllocation(registers.count());
    code.place(site).heap();
    views.pushTable(table);
  }

  private void checkStored(int table, int key, int value) {
    if (pass.saw(GENERAL)) {
      metamethods.store(table, key, value);
    } else {
      code.jump(IFEQ, pass.fail());
    }
  }

  void length(int a, int operand) {
    if (pass.saw(GENERAL)) {
      pass.stepInGeneral();
      return;
    }
    code.heap();
    registers.pushBoxed(operand).call(Lookups.class, "length").op(I2L);
    pass.storeUnless(-1, a, Form.INTEGER);
  }
}
