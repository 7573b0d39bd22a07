package dev.jlua.vm.jit.build;

import static java.util.Objects.requireNonNull;

import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.Opcode;
import dev.jlua.vm.heap.table.Metatables;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.operation.Lookups;
import dev.jlua.vm.jit.ir.CallShape;
import dev.jlua.vm.jit.ir.Graph;
import dev.jlua.vm.jit.ir.Node;
import dev.jlua.vm.jit.ir.Op;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Translates an instruction that has needed more than its plain case. Where that fails, it calls or
 * inlines a metamethod that is a Lua function, and leaves all else to the interpreter.
 */
final class MetamethodOps {
  private final Cursor at;
  private final Graph graph;

  MetamethodOps(Cursor at) {
    this.at = at;
    this.graph = at.graph;
  }

  void calculate(int opcode, int a, Node left, Node right) {
    int event = Metatables.ADD + opcode - Opcode.OP_ADD;
    List<Path> done = new ArrayList<>();
    if (Invocation.isAllInlined(at) && !left.form.isNumber()) {
      call(
          done,
          at.add(Op.HANDLER, at.add(Op.METATABLE, left)).with(event),
          at.slot(a),
          null,
          left,
          right);
    } else {
      takePlain(done, at.add(Op.ARITHMETIC, left, right).with(opcode), at.slot(a));
      call(done, handlerOf(event, left, right), at.slot(a), null, left, right);
    }
    at.join(done);
  }

  /** Goes on from a lookup, which may have failed. */
  void index(int a, Node lookup) {
    List<Path> done = new ArrayList<>();
    takePlain(done, lookup, at.slot(a));
    call(
        done,
        handlerOf(Metatables.INDEX, lookup.input(0), lookup.input(1)),
        at.slot(a),
        null,
        lookup.input(0),
        lookup.input(1));
    at.join(done);
  }

  /** Goes on from a raw store, which may not have been made. */
  void assign(Node store) {
    List<Path> done = new ArrayList<>();
    showEarly();
    done.add(requireNonNull(at.split(graph.make(Op.TRUTHY, store))));
    Node handler =
        callsItself()
            ? at.show(at.add(Op.STORE_HANDLER, store.input(0), store.input(1)), at.top())
            : null;
    call(done, handler, -1, null, store.input(0), store.input(1), store.input(2));
    at.join(done);
  }

  /**
   * Returns a value whose truth is the comparison's outcome, unless control never gets that far.
   */
  @Nullable Node compare(int event, Node left, Node right, boolean jumpsIf) {
    List<Path> done = new ArrayList<>();
    int outcome = at.top();
    takePlain(done, at.add(Op.COMPARE, left, right).with(event), outcome);
    CallShape.Use use = jumpsIf ? CallShape.Use.JUMP_IF_TRUE : CallShape.Use.JUMP_IF_FALSE;
    call(done, handlerOf(event, left, right), outcome, use, left, right);
    at.join(done);
    return at.path == null ? null : at.path().get(outcome);
  }

  void concatenate(int a, int first, int last) {
    if (last != first + 1) {
      at.interpret();
      return;
    }
    List<Path> done = new ArrayList<>();
    Node left = at.get(first);
    Node right = at.get(last);
    call(done, handlerOf(Metatables.CONCAT, left, right), at.slot(a), null, left, right);
    at.join(done);
  }

  private boolean callsItself() {
    int opcode = Instruction.opcode(at.facts().code[at.pc()]);
    return at.facts().neededGeneralPath(at.pc())
        && opcode != Opcode.OP_GETGLOBAL
        && opcode != Opcode.OP_SETGLOBAL;
  }

  private @Nullable Node handlerOf(int event, Node left, Node right) {
    return callsItself() ? at.add(Op.HANDLER_OF, left, right).with(event) : null;
  }

  /**
   * Before the paths part, the stores are written once, and later instructions need not repeat
   * them.
   */
  private void showEarly() {
    if (!at.request.purpose.isOptimized() || !callsItself()) {
      at.show(at.add(Op.SHOW_FRAMES), at.top());
    }
  }

  private void takePlain(List<Path> done, Node plain, int slot) {
    showEarly();
    Path succeeded =
        requireNonNull(
            at.split(graph.make(Op.SAME, plain, graph.constant(Lookups.FAILED)).negated()));
    succeeded.set(slot, plain);
    done.add(succeeded);
  }

  /**
   * Ends the cursor's path, with the result in a slot, or with -1 in none.
   *
   * @param handler null or nil if the interpreter must see to it
   * @param jump how a comparison jumps; else null
   */
  private void call(
      List<Path> done,
      @Nullable Node handler,
      int slot,
      CallShape.@Nullable Use jump,
      Node... arguments) {
    Path hasHandler = at.path;
    if (handler != null && Invocation.isAllInlined(at)) {
      at.require(graph.isNotNil(handler));
    } else {
      hasHandler = handler == null ? null : at.split(graph.isNotNil(handler));
      at.interpret();
      if (jump != null) {
        at.path()
            .set(
                slot,
                at.add(Op.OUTCOME)
                    .with(at.pc() << 1 | (jump == CallShape.Use.JUMP_IF_TRUE ? 1 : 0)));
      }
      at.arrive(done);
    }
    at.path = hasHandler;
    if (handler != null) {
      callHandler(handler, slot, jump, arguments);
      at.arrive(done);
    }
  }

  /** As in the interpreter, the call lies above the registers and a note. */
  private void callHandler(Node handler, int slot, CallShape.@Nullable Use jump, Node[] arguments) {
    int instruction = at.facts().code[at.pc()];
    int note = Instruction.opcode(instruction) == Opcode.OP_CONCAT ? Instruction.b(instruction) : 0;
    at.path().set(at.top(), graph.constant(Values.number(note)));
    CallSite site = new CallSite(at, at.top() + 1, slot < 0 ? 0 : 1).nested();
    site.use = jump == null ? CallShape.Use.VALUES : jump;
    site.resultSlot = slot < 0 ? site.target : slot;
    new Invocation(at, site, handler, arguments).make();
    site.finish();
    if (at.path != null) {
      Node result = slot < 0 ? null : at.path().get(site.target);
      at.path().forgetFrom(at.top());
      if (Instruction.opcode(instruction) == Opcode.OP_CONCAT) {
        at.clobber(at.slot(note));
      }
      if (result != null) {
        at.path().set(slot, result);
      }
    }
  }
}
