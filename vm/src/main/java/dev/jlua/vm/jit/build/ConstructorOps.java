package dev.jlua.vm.jit.build;

import static dev.jlua.vm.interpreter.decode.Feedback.GUESSED_WRONG;
import static java.util.Objects.requireNonNull;

import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.Opcode;
import dev.jlua.vm.heap.table.ConstructorLayout;
import dev.jlua.vm.heap.table.HashPart;
import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.interpreter.decode.ConstructorSizes;
import dev.jlua.vm.jit.analysis.FunctionFacts;
import dev.jlua.vm.jit.analysis.KnownValue;
import dev.jlua.vm.jit.analysis.RegisterEffects;
import dev.jlua.vm.jit.ir.Graph;
import dev.jlua.vm.jit.ir.Node;
import dev.jlua.vm.jit.ir.Op;
import dev.jlua.vm.jit.ir.State;
import dev.jlua.vm.jit.runtime.Site;
import java.util.BitSet;
import java.util.Map;

/** Translates table constructors. Each field is written straight to the node where it will lie. */
final class ConstructorOps {
  private static final int MAX_ITEMS_IN_LINE = 8;

  private final Cursor at;
  private final Graph graph;
  private final FunctionFacts facts;

  ConstructorOps(Cursor at) {
    this.at = at;
    this.graph = at.graph;
    this.facts = at.facts();
  }

  /** Forgets the constructors whose tables an instruction lets out. */
  void noteEscapes(int instruction) {
    Map<Integer, Constructor> constructors = at.path().constructors;
    if (constructors.isEmpty()) {
      return;
    }
    BitSet seen = new BitSet();
    RegisterEffects.addRead(facts.function, at.pc(), seen);
    int a = Instruction.a(instruction);
    boolean fills =
        Instruction.opcode(instruction) == Opcode.OP_SETLIST
            || (Instruction.opcode(instruction) == Opcode.OP_SETTABLE
                && Instruction.b(instruction) != a
                && Instruction.c(instruction) != a);
    seen.set(a, seen.get(a) && !fills);
    seen.set(0, at.activation.liveness.namedCount(at.pc()));
    for (int register = seen.nextSetBit(0);
        register >= 0;
        register = seen.nextSetBit(register + 1)) {
      constructors.remove(at.slot(register));
    }
  }

  void create(int a, int encodedEntries) {
    int items = ConstructorSizes.itemHint(facts.function, at.pc());
    int entries = ConstructorSizes.sizeHint(facts.function, encodedEntries);
    int nodeCount = Tables.nodeCountFor(entries);
    boolean isSmall = Tables.fitsOneCell(items, nodeCount);
    at.set(
        a,
        at.make(
            Op.NEW_TABLE,
            at.slot(a),
            graph.index(items),
            graph.index(isSmall ? nodeCount : entries)));
    if (isSmall && items + nodeCount > 0 && !at.activation.liveness.captured.get(a)) {
      at.path()
          .constructors
          .put(at.slot(a), new Constructor(new ConstructorLayout(items, nodeCount)));
    }
  }

  /** Translates a SETTABLE if it adds a field to a table whose constructor is under way. */
  boolean setField(int a, int key, int value) {
    Constructor before = at.path().constructors.remove(at.slot(a));
    if (before == null || !at.get(key).isName()) {
      return false;
    }
    Node name = at.get(key);
    KnownValue known = requireNonNull(name.known);
    ConstructorLayout.Insertion insertion = before.layout.insert(known.value, known.hash);
    if (insertion == null || (insertion.collides() && at.saw(GUESSED_WRONG))) {
      return false;
    }
    if (insertion.collides()) {
      // A new key takes over a node that has no value, and the layout would not hold.
      at.require(graph.isNotNil(before.valueAt(insertion.main())));
    }
    Constructor after = before.with(insertion.after(), name, at.get(value));
    writeChanges(at.get(a), before.layout, after);
    at.path().constructors.put(at.slot(a), after);
    return true;
  }

  private void writeChanges(Node table, ConstructorLayout before, Constructor after) {
    ConstructorLayout layout = after.layout;
    for (int node = layout.firstNode(); node < layout.end(); node += HashPart.SIZE) {
      Node link = graph.word(layout.linkAt(node));
      if (layout.keyAt(node) != before.keyAt(node)) {
        at.add(
                Op.PUT,
                table,
                after.keyAt(node),
                after.valueAt(node),
                link,
                graph.word(layout.meta()))
            .with(node);
      } else if (layout.linkAt(node) != before.linkAt(node)) {
        at.add(Op.CHAIN, table, link).with(node);
      }
    }
  }

  /** Stores the slots after register {@code a}, up to {@code end}, as one batch of a list. */
  void setList(int a, int end, int batch) {
    Constructor constructor = at.path().constructors.remove(at.slot(a));
    int count = end - at.slot(a) - 1;
    boolean isOpen = end == State.AT_TOP;
    boolean isPlain = batch == 1 && !at.saw(GUESSED_WRONG) && end - at.slot(0) <= Site.MAX_REGISTER;
    if (batch == 1
        && !isOpen
        && constructor != null
        && count == constructor.layout.arraySize()
        && count <= MAX_ITEMS_IN_LINE) {
      for (int position = 0; position < count; position++) {
        at.add(Op.PUT_ITEM, at.get(a), at.path().get(at.slot(a + 1 + position))).with(position);
      }
    } else if (isPlain) {
      at.show(at.guess(Op.SET_LIST).with(isOpen ? -1 : count), isOpen ? at.slot(a) : end);
    } else {
      if (!isOpen && Instruction.takesOpenList(facts.code[at.pc()])) {
        at.add(Op.SET_TOP).with(end);
      }
      at.interpret();
    }
    at.path().forgetFrom(at.slot(a + 1));
  }
}
