package dev.jlua.modules.peg;

import static dev.jlua.vm.heap.value.Values.NIL;
import static java.util.Objects.requireNonNull;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.Userdata;
import dev.jlua.vm.heap.table.TableTraversal;
import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Faults;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.interpreter.error.LuaError;
import dev.jlua.vm.library.support.ArgumentCheck;
import dev.jlua.vm.library.support.FieldAccess;
import dev.jlua.vm.text.Bytes;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes the userdata of patterns, and converts other Lua values to them. */
final class PatternValues {
  static final String TYPE_NAME = "lpeg-pattern";

  /** A node with its outlook and sets. */
  private static final int NODE_BYTES = 224;

  private static final int RULE_BYTES = 192;
  private static final int MAX_VALUES = 65_535;
  private static final int MAX_DEPTH = 500;
  private static final long MAX_SIZE = 1 << 24;

  /** What a pattern's userdata holds. Its environment keeps the operands and values alive. */
  static final class Payload implements Userdata.Sealed {
    final PegNode node;
    @Nullable PegProgram program;

    private Payload(PegNode node) {
      this.node = node;
    }
  }

  private PatternValues() {}

  static @Nullable Payload payloadOf(Vm vm, long value) {
    return Values.isUserdata(value) && Userdata.payload(vm.heap, value) instanceof Payload payload
        ? payload
        : null;
  }

  /** Returns an argument as a pattern, which takes its place on the stack. */
  static Payload argument(Vm vm, int position) {
    Payload payload = payloadOf(vm, vm.argument(position));
    if (payload != null) {
      return payload;
    }
    pushConverted(vm, position);
    vm.set(vm.base() + position - 1, vm.pop());
    return requireNonNull(payloadOf(vm, vm.argument(position)));
  }

  private static void pushConverted(Vm vm, int position) {
    long value = vm.argument(position);
    switch (Values.type(value)) {
      case STRING -> {
        int length = Strings.length(vm.heap, value);
        vm.charge(length / Bytes.BYTES_PER_STEP);
        push(vm, PegNode.bytes(Strings.toBytes(vm.heap, value), length), NIL, length);
      }
      case NUMBER -> {
        int count = Math.max(-Integer.MAX_VALUE, ArgumentCheck.integer(vm, position));
        PegNode any = PegNode.bytes(null, Math.abs(count));
        push(vm, count < 0 ? PegNode.around(PegNode.Type.NOT, any, 0) : any, NIL, NODE_BYTES);
      }
      case BOOLEAN -> push(vm, value == Values.TRUE ? PegNode.TRUE : PegNode.FALSE, NIL, 0);
      case FUNCTION -> push(vm, PegNode.matchTime(PegNode.TRUE, value), value, 0);
      case TABLE -> pushGrammar(vm, value);
      default -> throw Faults.wrongArgumentType(vm, position, TYPE_NAME);
    }
  }

  /** Pushes a pattern that is made of the running function's arguments, and returns 1. */
  static int pushResult(Vm vm, PegNode node, int argumentsUsed) {
    long held = argumentsUsed == 0 ? NIL : vm.argument(1);
    if (argumentsUsed > 1) {
      held = FieldAccess.pushTable(vm, argumentsUsed, 0);
      for (int position = 1; position <= argumentsUsed; position++) {
        Tables.setIndex(vm.heap, held, position, vm.argument(position));
      }
    }
    push(vm, node, held, argumentsUsed > 2 ? 2L * NODE_BYTES * argumentsUsed : 0);
    return 1;
  }

  /** {@code held} is reachable, and keeps all that the node needs alive. */
  private static void push(Vm vm, PegNode node, long held, long extraBytes) {
    if (node.valueCount > MAX_VALUES) {
      throw vm.error("too many Lua values in pattern");
    }
    if (node.depth > MAX_DEPTH || node.size > MAX_SIZE) {
      throw vm.error(
          node.depth > MAX_DEPTH ? "pattern is nested too deeply" : "pattern is too large");
    }
    long metatable = FieldAccess.get(vm, vm.registry(), TYPE_NAME);
    long pattern = Userdata.createHidden(vm.heap, new Payload(node), NODE_BYTES + extraBytes, held);
    Userdata.setMetatable(vm.heap, pattern, Values.isTable(metatable) ? metatable : NIL);
    vm.push(pattern);
  }

  /**
   * Returns a key as a table would store it. It is as reachable as the given one only while nothing
   * is allocated.
   */
  static long asKey(Vm vm, long key) {
    return Values.isLongString(key)
        ? Strings.intern(vm.heap, key)
        : Values.toDouble(key) == 0 ? Values.number(0) : key;
  }

  private static void pushGrammar(Vm vm, long table) {
    Heap heap = vm.heap;
    long one = Values.number(1);
    long held = FieldAccess.pushTable(vm, 0, 0);
    int top = vm.top();
    vm.push(vm.operators.index(table, one));
    long start = ArgumentCheck.isText(vm.get(top)) ? asKey(vm, vm.get(top)) : one;
    vm.push(start);
    vm.push(ArgumentCheck.isText(vm.get(top)) ? vm.operators.index(table, start) : vm.get(top));
    if (vm.get(top + 2) == NIL) {
      throw vm.error("grammar has no initial rule");
    }
    List<PegGrammar.Rule> rules = new ArrayList<>();
    long size =
        addRule(vm, rules, held, start, vm.get(top + 2), "initial rule '<key>' is not a pattern");
    for (int position = TableTraversal.firstEntryFrom(heap, table, 0);
        position != TableTraversal.END;
        position = TableTraversal.firstEntryFrom(heap, table, position + 1)) {
      long key = TableTraversal.keyAt(heap, table, position);
      if (key != one && key != start) {
        size +=
            addRule(
                vm,
                rules,
                held,
                key,
                TableTraversal.valueAt(heap, table, position),
                "rule '<key>' is not a pattern");
      }
    }
    vm.setTop(top);
    if (size > MAX_SIZE) {
      throw vm.error("pattern is too large");
    }
    vm.charge((int) size);
    push(vm, PegNode.grammar(check(vm, rules, size)), held, (long) RULE_BYTES * rules.size());
    vm.set(top - 1, vm.pop());
  }

  private static PegGrammar check(Vm vm, List<PegGrammar.Rule> rules, long size) {
    vm.chargeScratch(Long.BYTES * size);
    try {
      return new PegGrammar(rules);
    } catch (PegGrammar.Fault fault) {
      throw errorAbout(vm, String.valueOf(fault.getMessage()), fault.key);
    } catch (StackOverflowError tooDeep) {
      // The checks touch nothing but their own objects, so nothing is left half changed.
      throw vm.error("too many left calls in grammar");
    } finally {
      vm.refundScratch(Long.BYTES * size);
    }
  }

  /** Returns the rule's size. */
  private static long addRule(
      Vm vm, List<PegGrammar.Rule> rules, long held, long key, long value, String ifNoPattern) {
    Payload payload = payloadOf(vm, value);
    if (payload == null) {
      throw errorAbout(vm, ifNoPattern, key);
    }
    Tables.set(vm.heap, held, key, value);
    rules.add(new PegGrammar.Rule(key, payload.node));
    return payload.node.size;
  }

  static LuaError errorAbout(Vm vm, String message, long key) {
    return vm.error(
        message.replace(
            "<key>",
            ArgumentCheck.isText(key)
                ? ArgumentCheck.toText(vm, key)
                : "(a " + Values.type(key).luaName() + ")"));
  }

  /** Returns the program of the pattern that is the first argument. */
  static PegProgram program(Vm vm) {
    Payload payload = argument(vm, 1);
    if (payload.program != null) {
      return payload.program;
    }
    PegNode open = payload.node;
    while (open.isOpen && open.type != PegNode.Type.CALL) {
      open = open.left().isOpen ? open.left() : open.right();
    }
    if (open.isOpen) {
      throw errorAbout(vm, "rule '<key>' used outside a grammar", open.value);
    }
    PegProgram program = PegCompiler.compile(vm, payload.node);
    Userdata.addCharge(vm.heap, vm.argument(1), program.bytes());
    payload.program = program;
    return program;
  }
}
