package dev.jlua.vm.jit.build;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.chunk.Prototype;
import dev.jlua.vm.heap.value.LuaType;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.CoreFunctions;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.interpreter.decode.Feedback;
import dev.jlua.vm.jit.analysis.KnownValue;
import dev.jlua.vm.jit.ir.Form;
import dev.jlua.vm.jit.ir.Graph;
import dev.jlua.vm.jit.ir.Node;
import dev.jlua.vm.jit.ir.Op;
import dev.jlua.vm.jit.ir.State;
import dev.jlua.vm.jit.runtime.Reason;

/**
 * Translates calls of common library functions in line. The function is checked each time, so a
 * program may replace it, and any unusual argument is a failed guess.
 */
final class LibraryOps {
  private static final Node[] NO_RESULTS = {};

  private static final int MAX_BYTES = 8;

  private final Cursor at;
  private final Graph graph;

  LibraryOps(Cursor at) {
    this.at = at;
    this.graph = at.graph;
  }

  static void requireFunction(Cursor at, int register, int number) {
    at.require(at.graph.make(Op.IS_LIBRARY_FUNCTION, at.get(register)).with(number));
  }

  static boolean isHashSign(Node value) {
    KnownValue known = value.asKnown();
    return known != null && "#".equals(known.text);
  }

  /** Puts the results of a call in the registers from {@code a} up. */
  static void giveResults(Cursor at, int a, int wanted, Node... results) {
    at.path().forgetFrom(at.slot(a));
    for (int index = 0; index < (wanted == Vm.ALL_RESULTS ? results.length : wanted); index++) {
      at.set(a + index, index < results.length ? results[index] : at.graph.constant(NIL));
    }
    at.openEnd = at.slot(a) + results.length;
  }

  /**
   * Translates a call whose arguments end before the slot {@code end}; false if it is none of
   * these.
   */
  boolean call(int a, int end, int wanted) {
    String name = at.facts().calledName(at.pc());
    int count = end - at.slot(a + 1);
    // Beyond that, a register's number would read as a constant's.
    if (end == State.AT_TOP
        || a + count >= Prototype.MAX_REGISTERS
        || !covers(name, a, count, wanted)) {
      return false;
    }
    requireFunction(at, a, at.facts().calledNative(at.pc()));
    giveResults(at, a, wanted, translate(name, a, count, wanted));
    return true;
  }

  private boolean covers(String name, int a, int count, int wanted) {
    boolean isFixed = wanted != Vm.ALL_RESULTS;
    return switch (name) {
      case "assert" -> count >= 1;
      case "type", "getmetatable", "string.len" -> count == 1;
      case "ipairs", "pairs" -> count == 1 && wanted == 3;
      case "setmetatable", "rawget", "table.insert" -> count == 2;
      case "string.byte" ->
          count / 2 == 1
              ? mayBeIndices(a, count) && coversBytes(count, wanted)
              : count == 1 && coversBytes(count, wanted);
      case "next" -> (count == 1 || count == 2) && isFixed;
      case "string.sub" -> count / 2 == 1 && mayBeIndices(a, count);
      case "table.remove" -> count == 1 && isFixed;
      case "select" -> count >= 1 && (isHashSign(at.get(a + 1)) || isPositive(at.get(a + 1)));
      default -> MathLibraryOps.covers(at, name, a, count);
    };
  }

  private boolean mayBeIndices(int a, int count) {
    return at.get(a + 2).mayBeWhole() && at.get(a + count).mayBeWhole();
  }

  private boolean coversBytes(int count, int wanted) {
    boolean isFew = wanted > 0 && wanted <= MAX_BYTES;
    return isFew || (count < 3 && !at.saw(Feedback.MISSED));
  }

  private static boolean isPositive(Node value) {
    return value.isConstant() && value.form == Form.WHOLE && Values.toDouble(value.number) > 0;
  }

  private Node[] translate(String name, int a, int count, int wanted) {
    return switch (name) {
      case "assert" -> check(a, count);
      case "type" -> one(at.add(Op.TYPE_NAME, at.get(a), at.get(a + 1)));
      case "ipairs" -> iterator(a, CoreFunctions.IPAIRS_STEP, Values.number(0));
      case "pairs" -> iterator(a, CoreFunctions.NEXT, NIL);
      case "setmetatable" -> one(at.guess(Op.SET_METATABLE, at.get(a + 1), at.get(a + 2)).input(0));
      case "getmetatable" -> one(at.add(Op.GET_METATABLE, at.get(a), at.get(a + 1)));
      case "rawget" -> one(at.guess(Op.RAW_GET, at.get(a + 1), at.get(a + 2)));
      case "select" -> select(a, count);
      case "string.len" -> one(at.guess(Op.LENGTH, at.requireType(a + 1, LuaType.STRING)));
      case "string.byte" -> bytes(a, count, wanted);
      case "next" -> next(a, count);
      case "string.sub" -> one(substring(a, count));
      case "table.insert" -> append(a);
      case "table.remove" -> one(at.guess(Op.REMOVE_LAST, at.get(a + 1)));
      default -> one(MathLibraryOps.translate(at, name, a, count));
    };
  }

  private static Node[] one(Node result) {
    return new Node[] {result};
  }

  private Node[] check(int a, int count) {
    at.require(graph.make(Op.TRUTHY, at.get(a + 1)));
    return at.getSlots(at.slot(a + 1), at.slot(a + 1 + count));
  }

  private Node[] iterator(int a, int number, long start) {
    Node table = at.requireType(a + 1, LuaType.TABLE);
    Node iterator = at.add(Op.ITERATOR, at.get(a));
    iterator.known = new KnownValue(Values.NATIVE_TAG, number, 0);
    return new Node[] {iterator, table, graph.constant(start)};
  }

  private Node[] select(int a, int count) {
    Node selector = at.get(a + 1);
    if (isHashSign(selector)) {
      return one(graph.constant(Values.number(count - 1)));
    }
    int skipped = (int) Math.min(Values.toDouble(selector.number), count);
    return at.getSlots(at.slot(a + 1 + skipped), at.slot(a + 1 + count));
  }

  /** At first it guesses that the string has all the bytes that are asked for. */
  private Node[] bytes(int a, int count, int wanted) {
    Node first = count > 1 ? at.whole(a + 2) : graph.constant(Values.number(1));
    Node[] bytes = new Node[count == 3 ? wanted : 1];
    for (int index = 0; index < bytes.length; index++) {
      Node position =
          index == 0 ? first : at.guess(Op.ADD, first, graph.constant(Values.number(index)));
      if (count == 3 && index == bytes.length - 1) {
        at.require(graph.make(Op.LESS_EQUAL, position, at.whole(a + 3)));
      }
      bytes[index] =
          at.saw(Feedback.MISSED)
              ? at.guess(Op.BYTE_OR_NIL, at.get(a + 1), position)
              : at.add(Op.BYTE, at.get(a + 1), position).orExit(at.before(), Reason.MISSED);
    }
    if (count == 3) {
      at.require(graph.make(Op.LESS, graph.constant(Values.number(0)), first));
    }
    return bytes;
  }

  private Node[] next(int a, int count) {
    Node table = at.get(a + 1);
    Node position = at.guess(Op.NEXT, table, count == 2 ? at.get(a + 2) : graph.constant(NIL));
    return new Node[] {at.add(Op.KEY_AT, table, position), at.add(Op.VALUE_AT, table, position)};
  }

  private Node substring(int a, int count) {
    Node string = at.requireType(a + 1, LuaType.STRING);
    Node from = at.whole(a + 2);
    Node to = count == 3 ? at.whole(a + 3) : graph.constant(Values.number(-1));
    return at.make(Op.SUBSTRING, at.slot(a + 2), string, from, to);
  }

  private Node[] append(int a) {
    Node table = at.requireType(a + 1, LuaType.TABLE);
    at.make(Op.APPEND, at.slot(a), table, at.get(a + 2)).orExit(at.before(), Reason.GUESSED_WRONG);
    return NO_RESULTS;
  }
}
