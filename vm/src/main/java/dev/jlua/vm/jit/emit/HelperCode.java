package dev.jlua.vm.jit.emit;

import static dev.jlua.vm.heap.value.Values.NIL;
import static java.util.Objects.requireNonNull;
import static org.objectweb.asm.Opcodes.I2L;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.IFGT;
import static org.objectweb.asm.Opcodes.IFNE;
import static org.objectweb.asm.Opcodes.LALOAD;

import dev.jlua.chunk.Instruction;
import dev.jlua.vm.heap.CompiledCode;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.function.Closures;
import dev.jlua.vm.heap.function.QuickClosures;
import dev.jlua.vm.heap.function.Upvalues;
import dev.jlua.vm.heap.table.ConstructorLayout;
import dev.jlua.vm.heap.table.HashedFieldAccess;
import dev.jlua.vm.heap.table.LongListAccess;
import dev.jlua.vm.heap.table.MethodCache;
import dev.jlua.vm.heap.table.SlotAccess;
import dev.jlua.vm.heap.table.TableTraversal;
import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.operation.Lookups;
import dev.jlua.vm.jit.analysis.FunctionFacts;
import dev.jlua.vm.jit.ir.Form;
import dev.jlua.vm.jit.ir.Frame;
import dev.jlua.vm.jit.ir.Node;
import dev.jlua.vm.jit.ir.Op;
import dev.jlua.vm.jit.runtime.CompiledAccess;
import dev.jlua.vm.jit.runtime.CompiledArithmetic;
import dev.jlua.vm.jit.runtime.CompiledHandlers;
import dev.jlua.vm.jit.runtime.CompiledLibrary;
import dev.jlua.vm.jit.runtime.CompiledSteps;
import dev.jlua.vm.jit.runtime.CompiledStores;
import dev.jlua.vm.jit.runtime.Exit;
import dev.jlua.vm.jit.runtime.RuntimeSlowPaths;
import java.util.BitSet;
import org.objectweb.asm.Label;

/**
 * Writes the operations that are a call of one helper. Its arguments are given as letters:
 *
 * <pre>
 * m  the state       h  the heap         p  the place that the node shows      s  the stack and the base
 * v  the next input, as a Lua value      w  the same, as a whole number        r  the same, as it is
 * k  the hash of the node's name         #  the node's number                   -  nothing, and the next input is passed over
 * </pre>
 */
final class HelperCode {
  private final MethodWriter method;
  private final BytecodeWriter code;
  private final Operands operands;
  private final ExitWriter exits;

  HelperCode(MethodWriter method) {
    this.method = method;
    code = method.code;
    operands = method.operands;
    exits = method.exits;
  }

  void write(Node node) {
    switch (node.op) {
      case PARAMETER -> {}
      case EXIT -> code.jump(exits.of(node));
      case META_FOR -> give(node, MethodCache.class, "metaOf", "v");
      case NOT -> give(node, CompiledAccess.class, "not", "v");
      case ARITHMETIC -> tryTo(node, CompiledArithmetic.class, "apply", "#vv", Lookups.FAILED);
      case COMPARE -> tryTo(node, CompiledAccess.class, "compare", "hvv#", Lookups.FAILED);
      case LOOKUP -> tryTo(node, Lookups.class, "field", "hvvk", Lookups.FAILED);
      case METHOD -> tryTo(node, Lookups.class, "method", "hvvk", Lookups.FAILED);
      case INHERITED -> tryTo(node, Lookups.class, "inherited", "hvvk", Lookups.FAILED);
      case GET -> get(node);
      case FIELD -> field(node);
      case SET_FIELD -> setField(node);
      case ITEM ->
          tryTo(
              node, CompiledAccess.class, node.number == 0 ? "element" : "longElement", "hvw", NIL);
      case SET_ITEM ->
          must(
              node,
              CompiledAccess.class,
              node.number == 0 ? "storeElement" : "storeLongElement",
              "hvwv");
      case CHUNKS -> give(node, LongListAccess.class, "chunksOf", "hrv");
      case ITEM_ADDRESS -> tryTo(node, LongListAccess.class, "addressOf", "rrw", Heap.NO_ADDRESS);
      case SET -> set(node);
      case SET_NAMED -> store(node, "storeField", "tryStoreField", "hvvkv");
      case SET_AT -> setAt(node);
      case BARRIER ->
          call(
              node,
              SlotAccess.class,
              node.inputCount() == 3 ? "stored" : "replaced",
              node.inputCount() == 3 ? "hrvv" : "hrvvv");
      case APPEND -> store(node, "append", "tryAppend", "hvv");
      case NEW_TABLE -> newTable(node);
      case RESERVE -> reserve(node);
      case FINISH -> call(node, ConstructorLayout.class, "finish", "rvrrvr");
      case PUT -> call(node, ConstructorLayout.class, "put", "h#vvvrr");
      case CHAIN -> call(node, ConstructorLayout.class, "chain", "h#vr");
      case PUT_ITEM -> call(node, ConstructorLayout.class, "putItem", "h#vv");
      case SET_LIST ->
          must(
              node,
              CompiledSteps.class,
              node.number < 0 ? "setOpenList" : "setList",
              node.number < 0 ? "p" : "p#");
      case LENGTH -> count(node, Lookups.class, "length", "hv", -1);
      case LIST_ITEM -> tryTo(node, CompiledAccess.class, "listItem", "hvw", Lookups.FAILED);
      case NEXT -> count(node, CompiledAccess.class, "next", "hvv", TableTraversal.INVALID_KEY);
      case KEY_AT -> give(node, CompiledAccess.class, "keyAt", "hvw");
      case VALUE_AT -> give(node, CompiledAccess.class, "valueAt", "hvw");
      case RAW_GET -> tryTo(node, CompiledLibrary.class, "rawGet", "hvv", CompiledLibrary.UNUSUAL);
      case REMOVE_LAST ->
          tryTo(node, CompiledLibrary.class, "removeLast", "hv", CompiledLibrary.UNUSUAL);
      case METATABLE -> give(node, CompiledHandlers.class, "metatable", "hv");
      case GET_METATABLE -> give(node, CompiledLibrary.class, "getMetatable", "hvv");
      case SET_METATABLE -> must(node, CompiledLibrary.class, "setMetatable", "hvv");
      case HANDLER -> give(node, CompiledHandlers.class, "in", "hv#");
      case HANDLER_OF ->
          give(node, CompiledHandlers.class, CompiledHandlers.finderOf((int) node.number), "hvv#");
      case STORE_HANDLER -> give(node, CompiledHandlers.class, "forStore", "pvv");
      case CONCATENATE -> tryTo(node, CompiledSteps.class, "concatenate", "p#", NIL);
      case BYTE -> tryTo(node, CompiledLibrary.class, "byteAt", "hvw", -1);
      case BYTE_OR_NIL ->
          tryTo(node, CompiledLibrary.class, "byteOrNil", "hvw", CompiledLibrary.UNUSUAL);
      case SUBSTRING -> substring(node);
      case TYPE_NAME -> give(node, CompiledLibrary.class, "type", "hvv");
      case ENVIRONMENT -> give(node, Closures.class, "environment", "hv");
      case CONSTANTS -> give(node, CompiledAccess.class, "constants", "hv");
      case CONSTANT_AT -> {
        operands.push(node.input(0)).integer((int) node.number).op(LALOAD);
        operands.store(node);
      }
      case UPVALUE, ITERATOR -> give(node, Closures.class, "upvalue", "hv#");
      case GET_UPVALUE -> give(node, Upvalues.class, "get", "hr");
      case SET_UPVALUE -> call(node, Upvalues.class, "set", "hrv");
      case CLOSURE -> tryTo(node, CompiledSteps.class, "closure", "p", NIL);
      case TRY_CLOSURE, RESERVE_CLOSURE -> closure(node);
      case VARARG -> give(node, CompiledSteps.class, "vararg", "s#w");
      case VARARG_COUNT -> count(node, CompiledSteps.class, "varargCount", "s#", 0);
      case COUNT_INSTRUCTION -> call(node, CompiledSteps.class, "countInstruction", "m");
      default -> throw new IllegalArgumentException("no code for " + node.op);
    }
    if (node.shown != null && !node.showsLate) {
      method.reloadSegments();
    }
  }

  private void get(Node node) {
    if (node.input(1).form == Form.WHOLE) {
      tryTo(node, CompiledAccess.class, "getIndex", "hvw", Lookups.FAILED);
    } else if (node.number == 0) {
      tryTo(node, Lookups.class, "get", "hvv", Lookups.FAILED);
    } else {
      tryTo(node, CompiledAccess.class, "getNumber", "hvv", Lookups.FAILED);
    }
  }

  private void field(Node node) {
    if (node.number < 0) {
      tryTo(node, HashedFieldAccess.class, "own", "hvvk", NIL);
    } else {
      tryTo(node, SlotAccess.class, "field", "hvv#", NIL);
    }
  }

  private void setField(Node node) {
    if (node.number < 0) {
      must(node, HashedFieldAccess.class, "store", "hvvkv");
    } else {
      must(node, SlotAccess.class, "replaceField", "hvv#v");
    }
  }

  private void set(Node node) {
    if (node.input(1).form == Form.WHOLE) {
      store(node, "storeIndex", "tryStoreIndex", "hvwv");
    } else {
      store(node, "store", "tryStore", "hvvv");
    }
  }

  /** A store that shows the stack late first tries whether it needs no collection. */
  private void store(Node node, String inFull, String attempt, String arguments) {
    Label done = new Label();
    if (node.showsLate) {
      if (node.exit == null) {
        code.word(Values.TRUE);
        operands.store(node);
      }
      call(node, CompiledStores.class, attempt, arguments).jump(IFNE, done);
      exits.prepare(requireNonNull(node.shown)).call(Exit.class, "show");
    }
    call(node, CompiledStores.class, inFull, "p" + arguments);
    if (node.exit != null) {
      code.jump(IFEQ, exits.of(node));
    } else {
      code.call(Values.class, "bool");
      operands.store(node);
    }
    if (node.showsLate) {
      method.reloadSegments();
      code.mark(done);
    }
  }

  private void setAt(Node node) {
    Label done = new Label();
    call(node, HashedFieldAccess.class, "storeAt", "hrrrvvkv").jump(IFNE, done);
    exits.prepare(requireNonNull(node.shown)).call(Exit.class, "show");
    call(node, RuntimeSlowPaths.class, "store", "p---vvv").jump(IFEQ, exits.of(node));
    method.reloadSegments();
    code.mark(done);
  }

  private void substring(Node node) {
    Label done = new Label();
    if (node.showsLate) {
      call(node, CompiledLibrary.class, "trySubstring", "hvww");
      operands.keep(node).compare(NIL, IFNE, done);
      exits.prepare(requireNonNull(node.shown)).call(Exit.class, "show");
    }
    tryTo(node, CompiledLibrary.class, "substring", "phvww", NIL);
    if (node.showsLate) {
      method.reloadSegments();
      code.mark(done);
    }
  }

  private void newTable(Node node) {
    boolean isSmall =
        Tables.fitsOneCell(
            (int) node.input(0).number, Tables.nodeCountFor((int) node.input(1).number));
    tryTo(
        node,
        CompiledSteps.class,
        isSmall ? "newSmallTable" : "newTable",
        isSmall ? "phrr" : "prr",
        NIL);
  }

  private void reserve(Node node) {
    call(node, Tables.class, "tryReserve", "hrr");
    collectIfNil(node, "newTable", "rr");
  }

  private void closure(Node node) {
    Frame frame = requireNonNull(node.frame);
    FunctionFacts facts = requireNonNull(frame.facts);
    int pc = (int) node.number;
    code.vm();
    operands.boxed(node.input(0)).slot(frame.base).integer(pc);
    BitSet registers = facts.capturedAt(pc);
    int moves = QuickClosures.openedCount(facts.function, pc);
    // No compiler has a closure capture a register twice, but a chunk may.
    if (node.op == Op.TRY_CLOSURE || moves != registers.cardinality()) {
      code.call(CompiledSteps.class, "tryClosure");
    } else {
      code.integer(registers.nextSetBit(0))
          .integer(Instruction.bx(facts.code[pc]))
          .integer(facts.function.widthAt(pc) - 1)
          .integer(moves)
          .call(CompiledSteps.class, "tryReserveClosure");
    }
    collectIfNil(node, "newClosure", "");
  }

  /** Follows a try to make an object. If that has given nil, a method of {@link Exit} makes it. */
  private void collectIfNil(Node node, String maker, String arguments) {
    Label done = new Label();
    operands.keep(node).compare(NIL, IFNE, done);
    exits.prepare(requireNonNull(node.shown));
    call(node, Exit.class, maker, arguments);
    operands.keep(node).compare(NIL, IFGT, exits.returning(CompiledCode.CONTINUE));
    method.reloadSegments();
    code.mark(done);
  }

  private void give(Node node, Class<?> owner, String name, String arguments) {
    call(node, owner, name, arguments);
    operands.store(node);
  }

  /** For a helper that returns whether it has done its work. */
  private void must(Node node, Class<?> owner, String name, String arguments) {
    call(node, owner, name, arguments).jump(IFEQ, exits.of(node));
  }

  private void tryTo(Node node, Class<?> owner, String name, String arguments, long failure) {
    call(node, owner, name, arguments);
    check(node, failure);
  }

  /** The same for one that returns an int. */
  private void count(Node node, Class<?> owner, String name, String arguments, long failure) {
    call(node, owner, name, arguments).op(I2L);
    check(node, failure);
  }

  private void check(Node node, long failure) {
    if (node.exit == null) {
      operands.store(node);
    } else {
      operands.keep(node).compare(failure, IFEQ, exits.of(node));
    }
  }

  private BytecodeWriter call(Node node, Class<?> owner, String name, String arguments) {
    int input = 0;
    for (int index = 0; index < arguments.length(); index++) {
      switch (arguments.charAt(index)) {
        case 'm' -> code.vm();
        case 'h' -> code.heap();
        case 'p' -> method.place(requireNonNull(node.shown));
        case 's' -> code.stack().base();
        case 'v' -> operands.boxed(node.input(input++));
        case 'w' -> operands.push(node.input(input++), Form.WHOLE);
        case 'r' -> operands.push(node.input(input++));
        case '-' -> input++;
        case 'k' -> code.integer(requireNonNull(node.known).hash);
        default -> code.integer((int) node.number);
      }
    }
    return code.call(owner, name);
  }
}
