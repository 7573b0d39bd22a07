package dev.jlua.vm.jit.passes;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jlua.vm.jit.ir.Block;
import dev.jlua.vm.jit.ir.Form;
import dev.jlua.vm.jit.ir.Graph;
import dev.jlua.vm.jit.ir.Node;
import dev.jlua.vm.jit.ir.Op;
import dev.jlua.vm.jit.runtime.Reason;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Each pass alone, on a graph made by hand. Generated programs check them together. */
class PassesTest {
  private final Sketch code = new Sketch();
  private final Node first = code.parameter(0);
  private final Node second = code.parameter(1);

  @Test
  void aVariableThatALoopLeavesAloneNeedsNoPhi() {
    Node phi = code.startLoop(first);
    code.endLoop(phi, phi, second);

    RedundantPhis.run(code.returning(phi));

    assertThat(code.result()).isSameAs(first);
  }

  @Test
  void aBranchToAnExitBecomesAGuard() {
    Block warm = code.branch(first, new Block());
    code.add(Op.EXIT).orExit(code.state(), Reason.WAS_COLD);
    code.block = code.graph.place(warm);

    ColdBranches.run(code.returning(second));

    assertThat(code.graph.blocks).hasSize(1);
    Node guard = code.graph.blocks.get(0).nodes.get(2);
    assertThat(List.of(guard.op, guard.isNegated, guard.reason))
        .containsExactly(Op.TRUTHY, true, Reason.WAS_COLD);
  }

  @Test
  void aTableThatNothingSeesIsOnlyReserved() {
    TableSinking.run(code.returning(code.field(code.record(first), "x")));

    assertThat(code.result()).isSameAs(first);
    assertThat(code.opsOf(0)).contains(Op.RESERVE).doesNotContain(Op.PUT, Op.WRITE, Op.FIELD);
  }

  @Test
  void aTableIsWrittenWithItsLatestValuesJustBeforeACallSeesIt() {
    Node table = code.record(first);
    code.setField(table, "x", second);
    code.call(table);

    TableSinking.run(code.returning(first));

    assertThat(code.opsOf(0)).containsSequence(Op.FINISH, Op.CALL_LIBRARY);
    assertThat(code.block.nodes)
        .filteredOn(node -> node.op == Op.WRITE)
        .extracting(node -> node.input(2))
        .contains(second)
        .doesNotContain(first);
  }

  @Test
  void anExitKnowsHowToWriteATableThatWasPutOff() {
    Node table = code.record(first);
    Node guard = code.add(Op.TRUTHY, second).orExit(code.state(table), Reason.GUESSED_WRONG);

    TableSinking.run(code.returning(first));

    assertThat(guard.exit.tables).extracting(image -> image.table).containsExactly(table);
    assertThat(code.count(Op.WRITE)).isZero();
  }

  @Test
  void aClosureThatNothingSeesIsOnlyReservedAndItsExitsKnowIt() {
    Node closure = code.closure();
    Node inside = code.guess(Op.TRUTHY, first);
    code.add(Op.CLOSE).with(0);
    Node after = code.guess(Op.TRUTHY, second);

    ClosureSinking.run(code.returning(first));

    assertThat(closure.op).isEqualTo(Op.RESERVE_CLOSURE);
    assertThat(inside.exit.closure()).isSameAs(closure);
    assertThat(after.exit.closure()).isNull();
  }

  @Test
  void aClosureIsMadeIfACallComesBeforeItsVariablesEndOrItOutlivesThem() {
    Node seen = code.closure();
    code.call();
    code.add(Op.CLOSE).with(0);
    Node returned = code.closure();
    code.add(Op.CLOSE).with(0);

    ClosureSinking.run(code.returning(returned));

    assertThat(List.of(seen.op, returned.op)).containsOnly(Op.TRY_CLOSURE);
  }

  @Test
  void aMethodAndTheCheckOfItsFunctionAreOneProbe() {
    Node method = code.guess(Op.METHOD, first, code.name("m")).named(code.name("m"));
    method.expectsTable = true;
    code.guess(Op.IS_FUNCTION, method).with(7);

    MethodGuards.run(code.returning(method));

    assertThat(code.opsOf(0))
        .contains(Op.METHOD_ENTRY, Op.HAS_MARK)
        .doesNotContain(Op.METHOD, Op.IS_FUNCTION);
  }

  @Test
  void twoFieldsOfOneTableShareTheWayToItsNodes() {
    code.field(first, "x");
    Graph graph = code.returning(code.field(first, "y"));

    AccessLowering.run(graph);
    assertThat(code.count(Op.SEGMENT)).isEqualTo(2);
    ValueNumbering.run(graph);

    assertThat(List.of(code.count(Op.CELL), code.count(Op.SEGMENT), code.count(Op.NODE)))
        .containsExactly(1L, 1L, 2L);
  }

  @Test
  void aLoadIsRepeatedOnlyAfterAStoreThatMayChangeIt() {
    code.field(first, "x");
    code.setField(second, "y", first);
    code.field(first, "x");
    code.setField(second, "x", first);
    code.field(first, "x");
    code.call();

    ValueNumbering.run(code.returning(code.field(first, "x")));

    assertThat(code.count(Op.FIELD)).isEqualTo(3);
  }

  @Test
  void aCounterStaysWholeAndASumOfFractionsDoesNot() {
    Node counter = code.startLoop(code.number(0));
    Node next = code.guess(Op.ADD, counter, code.number(1));
    Node half = code.guess(Op.ADD, counter, code.number(0.5));
    code.endLoop(counter, next, first);

    NumberForms.run(code.returning(half));

    assertThat(List.of(counter.form, half.form)).containsExactly(Form.WHOLE, Form.NUMBER);
  }

  @Test
  void aLoopChecksOnceThatItsVariableIsANumber() {
    Node sum = code.startLoop(first);
    code.endLoop(sum, code.add(Op.ADD, code.guess(Op.TO_NUMBER, sum), code.number(0.5)), second);
    Graph graph = code.returning(sum);

    NumberForms.run(graph);
    CheckRemoval.run(graph);

    assertThat(code.opsOf(0)).contains(Op.TO_NUMBER);
    assertThat(code.opsOf(1)).doesNotContain(Op.TO_NUMBER);
  }

  @Test
  void aCheckForANumberStandsForTheCheckForNil() {
    code.block.add(code.graph.isNotNil(first)).orExit(code.state(), Reason.GUESSED_WRONG);
    code.add(Op.STEP);

    NilCheckMerging.run(code.returning(code.guess(Op.TO_NUMBER, first)));

    assertThat(code.opsOf(0)).endsWith(Op.PARAMETER, Op.TO_NUMBER, Op.STEP, Op.RETURN);
  }

  @Test
  void aLoadLeavesALoopUnlessTheLoopStoresUnderItsName() {
    Node phi = code.startLoop(first);
    Node steady = code.field(first, "x");
    Node changing = code.field(first, "y");
    code.setField(second, "y", steady);
    code.endLoop(phi, changing, second);

    LoopHoisting.run(code.returning(phi));

    assertThat(List.of(steady.block.index, changing.block.index)).containsExactly(0, 1);
    assertThat(steady.reason).isEqualTo(Reason.ENTERED_WRONG);
  }

  @Test
  void aValueGoesToTheStackOnceForSeveralCalls() {
    code.call(first);
    code.call(first, second);
    Node guard = code.add(Op.TRUTHY, first).orExit(code.state(first, first), Reason.GUESSED_WRONG);

    StackWrites.run(code.returning(first));

    assertThat(code.opsOf(0))
        .containsSequence(Op.STORE_SLOT, Op.CALL_LIBRARY, Op.STORE_SLOT, Op.CALL_LIBRARY);
    assertThat(guard.exit.copyOfSlots()).containsExactly(null, first);
  }

  @Test
  void whatNothingNeedsGoesUnlessItCanFail() {
    code.add(Op.NOT, first);
    code.field(first, "x");

    DeadCode.run(code.returning(first));

    assertThat(code.opsOf(0)).containsExactly(Op.PARAMETER, Op.FIELD, Op.RETURN);
  }
}
