package dev.jlua.vm.jit.emit;

import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.LASTORE;
import static org.objectweb.asm.Opcodes.LLOAD;
import static org.objectweb.asm.Opcodes.LRETURN;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.jit.analysis.UnitRequest;
import dev.jlua.vm.jit.ir.Block;
import dev.jlua.vm.jit.ir.Form;
import dev.jlua.vm.jit.ir.Frame;
import dev.jlua.vm.jit.ir.Graph;
import dev.jlua.vm.jit.ir.Node;
import dev.jlua.vm.jit.ir.Op;
import dev.jlua.vm.jit.ir.State;
import dev.jlua.vm.jit.runtime.CallCounts;
import dev.jlua.vm.jit.runtime.CompiledCalls;
import dev.jlua.vm.jit.runtime.Site;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Label;

/** Writes the method of a unit: its start, its blocks and its exits. */
final class MethodWriter {
  /** A frame of this many locals takes one more unit of the Java stack's budget. */
  private static final int LOCALS_PER_UNIT = 48;

  final UnitRequest request;
  final BytecodeWriter code;
  final Operands operands;
  final ExitWriter exits;

  /** Where the unit's calls count their callees. */
  final List<CallCounts> counts = new ArrayList<>();

  /** Whether frequent operations are written out. They read the heap's segments from a local. */
  final boolean isFlat;

  private final Graph graph;
  private final Locals locals;
  private final Label[] labels;
  private final TestCode tests;
  private final NumberCode numbers;
  private final AccessCode accesses;
  private final HelperCode helpers;
  private final CallCode calls;

  @SuppressWarnings("NullAway") // The parts only read what has been set before them.
  MethodWriter(UnitRequest request, Graph graph, boolean isFlat, BytecodeWriter code) {
    this.request = request;
    this.graph = graph;
    this.isFlat = isFlat;
    this.code = code;
    locals = new Locals(graph);
    operands = new Operands(code, locals);
    exits = new ExitWriter(code, operands, request.purpose.isShared());
    labels = new Label[graph.blocks.size()];
    tests = new TestCode(this);
    numbers = new NumberCode(this);
    accesses = new AccessCode(this);
    helpers = new HelperCode(this);
    calls = new CallCode(this);
  }

  void write() {
    Label notEntered = new Label();
    if (request.isCall) {
      code.vm().base().frame().budget().integer(Site.of(0, request.facts.registerCount));
      if (request.purpose.isOptimized()) {
        code.call(CompiledCalls.class, "mayEnter");
      } else {
        pushCounts(request.facts.calls.entries).call(CompiledCalls.class, "mayEnterCounted");
      }
      code.jump(IFEQ, notEntered);
    }
    code.increment(BytecodeWriter.BUDGET, -1 - locals.count() / LOCALS_PER_UNIT);
    reloadSegments();
    writeBlocks();
    exits.write();
    if (request.isCall) {
      code.mark(notEntered);
      for (int index = 0;
          request.isDirect() && index < request.facts.function.parameterCount();
          index++) {
        code.stack().slot(index).local(LLOAD, BytecodeWriter.parameter(index)).op(LASTORE);
      }
      code.vm().base().frame().budget().call(CompiledCalls.class, "notEntered").op(LRETURN);
    }
  }

  /** Follows whatever may have allocated, since the table of segments may have grown. */
  void reloadSegments() {
    if (isFlat) {
      code.heap().getField(Heap.class, "segments", "[[J").local(ASTORE, BytecodeWriter.SEGMENTS);
    }
  }

  /** Pushes the unit's array of counts, and the index of some in it. */
  BytecodeWriter pushCounts(CallCounts wanted) {
    counts.add(wanted);
    return code.field(GETSTATIC, UnitClassWriter.COUNTS, UnitClassWriter.COUNTS_TYPE)
        .integer(counts.size() - 1);
  }

  /** Pushes the arguments with which most helpers start, for a frame's instruction and a slot. */
  BytecodeWriter place(Frame frame, int pc, int slot) {
    return code.vm()
        .slot(frame.base)
        .frame(frame.depth)
        .integer(Site.of(pc + 1, slot - frame.base));
  }

  BytecodeWriter place(State shown) {
    return place(shown.frame, shown.pc, shown.end);
  }

  private void writeBlocks() {
    List<Block> written = new ArrayList<>();
    for (Block block : graph.blocks) {
      labels[block.index] = new Label();
      if (targetOf(block).equals(block)) {
        written.add(block);
      }
    }
    for (int index = 0; index < written.size(); index++) {
      Block block = written.get(index);
      code.mark(labels[block.index]);
      for (Node node :
          block.nodes.subList(0, block.nodes.size() - (block.successors.isEmpty() ? 0 : 1))) {
        write(node);
      }
      if (!block.successors.isEmpty()) {
        leave(block, index + 1 < written.size() ? written.get(index + 1) : null);
      }
    }
  }

  /** Returns where a jump to a block may go, which is further if the block only jumps on. */
  private static Block targetOf(Block block) {
    boolean onlyJumps =
        block.predecessors.size() == 1 && block.nodes.size() == 1 && block.end().op == Op.GOTO;
    return onlyJumps && block.successors.get(0).phis.isEmpty() ? block.successors.get(0) : block;
  }

  private void leave(Block block, @Nullable Block following) {
    Block target = targetOf(block.successors.get(0));
    if (block.successors.size() == 1) {
      setPhis(target, target.predecessors.indexOf(block));
    } else if (target.equals(following)) {
      tests.jumpIf(block.end(), false, labels[targetOf(block.successors.get(1)).index]);
    } else {
      tests.jumpIf(block.end(), true, labels[target.index]);
      target = targetOf(block.successors.get(1));
    }
    if (!target.equals(following)) {
      code.jump(labels[target.index]);
    }
  }

  /** All are read before any is written, since one may be the input of another. */
  private void setPhis(Block join, int way) {
    List<Node> changed = new ArrayList<>();
    for (Node phi : join.phis) {
      if (!phi.input(way).equals(phi)) {
        operands.push(phi.input(way), phi.form);
        changed.add(0, phi);
      }
    }
    for (Node phi : changed) {
      operands.store(phi);
    }
  }

  private void write(Node node) {
    if (node.form == Form.TEST) {
      tests.jumpIf(node, false, exits.of(node));
    } else if (node.op.isArithmetic() || node.op == Op.TO_NUMBER || node.op == Op.TO_WHOLE) {
      numbers.write(node);
    } else if (!accesses.write(node) && !calls.write(node)) {
      helpers.write(node);
    }
  }
}
