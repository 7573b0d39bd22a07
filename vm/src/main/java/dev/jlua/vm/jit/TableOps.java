package dev.jlua.vm.jit;

import static dev.jlua.vm.heap.Values.NIL;
import static dev.jlua.vm.interpreter.Feedback.ABSENT;
import static dev.jlua.vm.interpreter.Feedback.GENERAL;
import static dev.jlua.vm.interpreter.Feedback.GUESSED_WRONG;
import static dev.jlua.vm.interpreter.Feedback.MISSED;
import static dev.jlua.vm.interpreter.Feedback.NOT_NUMBER;
import static org.objectweb.asm.Opcodes.I2L;
import static org.objectweb.asm.Opcodes.IFEQ;

import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.Opcode;
import dev.jlua.vm.heap.Metatables;
import dev.jlua.vm.heap.TableFields;
import dev.jlua.vm.heap.TableSlots;
import dev.jlua.vm.heap.TableViews;
import dev.jlua.vm.heap.Values;
import dev.jlua.vm.interpreter.CompiledSteps;
import dev.jlua.vm.interpreter.Lookups;
import dev.jlua.vm.jit.Value.Form;
import org.objectweb.asm.Label;

/** Translates work on tables, each access in the narrowest form that covers what it has seen. */
final class TableOps {
  /** As a key's operand: the key is the name of a global. */
  private static final int NO_OPERAND = Metamethods.NO_OPERAND;

  private static final int NOT_IN_ARRAY = MISSED | NOT_NUMBER | GENERAL | GUESSED_WRONG;
  private static final int NOT_OWN = ABSENT | GENERAL | GUESSED_WRONG;

  private final Pass pass;
  private final Facts facts;
  private final Code code;
  private final Registers registers;
  private final Views views;
  private final Metamethods metamethods;

  TableOps(Pass pass, Metamethods metamethods) {
    this.pass = pass;
    this.facts = pass.facts;
    this.code = pass.code;
    this.registers = pass.registers;
    this.views = pass.views;
    this.metamethods = metamethods;
  }

  void getGlobal(int a, long name) {
    getField(a, Views.GLOBALS, name, NO_OPERAND);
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
    Value keyValue = registers.get(key);
    if (isName(keyValue)) {
      getField(a, table, keyValue.constant(), key);
    } else if (!pass.saw(NOT_IN_ARRAY) && keyValue.mayBeInteger()) {
      pass.requireInteger(key);
      Class<?> owner = pushTable(table, Views.ARRAY) ? TableViews.class : Accesses.class;
      registers.pushInteger(key).call(owner, "element");
      pass.storeUnless(NIL, a, Form.BOXED);
    } else {
      pushForLookup(table);
      if (keyValue.isInteger()) {
        registers.pushInteger(key).call(Accesses.class, "getIndex");
      } else if (pass.saw(NOT_NUMBER)) {
        registers.pushBoxed(key).call(Lookups.class, "get");
      } else {
        registers.pushBoxed(key).call(Accesses.class, "getNumber");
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
      views.pushTable(table).value(name).integer(facts.hash(name)).call(TableFields.class, "own");
    } else {
      Class<?> owner = pushTable(table, Views.NODES) ? TableViews.class : TableSlots.class;
      code.value(name).integer(facts.slot(pass.pc)).call(owner, "field");
    }
    pass.storeUnless(NIL, a, Form.BOXED);
  }

  /** The interpreter remembers no slot for a name that comes in a register. */
  private static boolean hasOwnFeedback(int key) {
    return key == NO_OPERAND || Instruction.isConstant(key);
  }

  private boolean isName(Value key) {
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
    setField(Views.GLOBALS, name, NO_OPERAND, value);
  }

  void set(int table, int key, int value) {
    registers.load(table);
    Value keyValue = registers.get(key);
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
    if (views.push(table, Views.ARRAY)) {
      Label changesFill = new Label();
      registers.pushInteger(key);
      registers.pushBoxed(value).call(TableViews.class, "replaceElement").jump(IFEQ, changesFill);
      barrier(table, value);
      code.jump(done).mark(changesFill);
    }
    code.heap();
    registers.pushBoxed(table);
    registers.pushInteger(key);
    registers.pushBoxed(value).call(Accesses.class, "storeElement").jump(IFEQ, pass.fail());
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
      registers.pushBoxed(value).call(TableFields.class, "store").jump(IFEQ, pass.fail());
    } else {
      boolean isView = pushTable(table, Views.NODES);
      code.value(name).integer(facts.slot(pass.pc));
      registers.pushBoxed(value).call(isView ? TableViews.class : TableSlots.class, "replaceField");
      code.jump(IFEQ, pass.fail());
      if (isView) {
        barrier(table, value);
      }
    }
  }

  private void barrier(int table, int operand) {
    Value value = registers.get(operand);
    if (!value.isNumber() && (!value.isConstant() || Values.isReference(value.constant()))) {
      code.heap();
      views.pushTable(table);
      registers.pushBoxed(operand).call(TableViews.class, "stored");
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
