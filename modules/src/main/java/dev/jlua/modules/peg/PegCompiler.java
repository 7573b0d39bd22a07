package dev.jlua.modules.peg;

import static dev.jlua.modules.peg.ProgramWriter.NO_JUMP;
import static dev.jlua.modules.peg.SymbolSet.ALL;
import static java.util.Objects.requireNonNull;

import dev.jlua.vm.interpreter.Vm;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Turns a pattern into a {@link PegProgram}.
 *
 * <p>Where the next symbol decides between two ways, a test takes the place of a choice, which is
 * quicker and needs no room on the stack. For that each node is given what may <em>follow</em> it:
 * on any other symbol, the code after it fails just as the node itself would have.
 */
final class PegCompiler {
  /** From so many alternatives on, a table picks the first that can match. */
  private static final int MIN_DISPATCHED = 4;

  /** A rule of up to this size that calls no other is copied into its callers. */
  private static final int MAX_INLINED_SIZE = 16;

  private static final int BYTES_PER_NODE = 48;

  /** One use of a grammar, and where its rules are. */
  private static final class Scope {
    final PegGrammar grammar;
    final Map<PegNode, Outlook> outlooks = new HashMap<>();

    /** For each rule that is called, the places of those calls. */
    final Map<PegGrammar.Rule, Integer> calls = new HashMap<>();

    final List<PegGrammar.Rule> called = new ArrayList<>();

    Scope(PegGrammar grammar) {
      this.grammar = grammar;
    }
  }

  private final ProgramWriter out;
  private @Nullable Scope scope;

  /** How much code there was when the first byte of the coming node was taken in advance. */
  private int takenAt = -1;

  private PegCompiler(ProgramWriter out) {
    this.out = out;
  }

  static PegProgram compile(Vm vm, PegNode pattern) {
    ProgramWriter out = new ProgramWriter(vm);
    try {
      out.charge(BYTES_PER_NODE * pattern.size);
      new PegCompiler(out).emit(pattern, ALL, false);
      out.emit(PegProgram.ACCEPT, PegProgram.FAIL);
      return out.finish();
    } finally {
      out.release();
    }
  }

  private Outlook outlookOf(PegNode node) {
    return node.isOpen
        ? requireNonNull(scope).grammar.outlookOf(node, scope.outlooks)
        : node.outlook;
  }

  /** {@code isLast} says that a RETURN comes next. */
  private void emit(PegNode node, SymbolSet follow, boolean isLast) {
    switch (node.type) {
      case SET, BYTES -> emitBytes(node);
      case SEQUENCE -> emitSequence(node.operands(), follow, isLast);
      case CHOICE -> emitChoice(node.operands(), follow, isLast);
      case AT_LEAST -> emitAtLeast(node.left(), node.count, follow);
      case AT_MOST -> emitAtMost(node.left(), node.count, follow, isLast);
      case AND, NOT -> emitPredicate(node);
      case BEHIND -> {
        out.emit(PegProgram.MOVE, -node.left().length);
        emit(node.left(), ALL, false);
      }
      case CAPTURE -> emitCapture(requireNonNull(node.capture), node.left(), follow);
      case MATCH_TIME -> {
        out.emit(PegProgram.OPEN, out.numberOf(new Capture(Capture.Type.FUNCTION, node.value)));
        emit(node.left(), ALL, false);
        out.emit(PegProgram.MATCH_TIME);
      }
      case CALL -> emitCall(requireNonNull(scope), scope.grammar.ruleOf(node), follow, isLast);
      case GRAMMAR -> emitGrammar(requireNonNull(node.grammar), follow);
    }
  }

  private void emitBytes(PegNode node) {
    int taken = takenAt == out.size() ? 1 : 0;
    takenAt = -1;
    if (node.length == taken) {
      return;
    }
    if (node.type == PegNode.Type.SET) {
      out.emit(PegProgram.SET, out.offsetOf(node.set()));
    } else if (node.text != null) {
      out.emit(PegProgram.TEXT, out.offsetOf(node.text, taken), node.count - taken);
    } else {
      out.emit(PegProgram.MOVE, node.count - taken);
    }
  }

  private void emitSequence(List<PegNode> parts, SymbolSet follow, boolean isLast) {
    SymbolSet[] follows = new SymbolSet[parts.size()];
    SymbolSet next = follow;
    for (int index = parts.size() - 1; index >= 0; index--) {
      follows[index] = next;
      next = guardOf(parts.get(index), next);
    }
    for (int index = 0; index < parts.size(); index++) {
      emit(parts.get(index), follows[index], isLast && index == parts.size() - 1);
    }
  }

  private SymbolSet guardOf(PegNode node, SymbolSet follow) {
    return outlookOf(node).guard(follow);
  }

  /**
   * Emits a node that may fail without failing the whole.
   *
   * @param otherwise the symbols on which going on without the node may come to anything
   * @param failures a chain of jumps, to which the one for its failure is added
   */
  private Exits emitAttempt(
      PegNode node, SymbolSet otherwise, SymbolSet follow, boolean isLast, int failures) {
    Outlook outlook = outlookOf(node);
    SymbolSet guard = outlook.guard();
    boolean needsChoice = !guard.minus(outlook.succeeds()).and(otherwise).isEmpty();
    boolean takes = !needsChoice && startsWithByte(node);
    int chain = failures;
    if (needsChoice || !guard.isFull()) {
      chain =
          out.emit(
              needsChoice ? PegProgram.CHOICE : takes ? PegProgram.TAKE : PegProgram.TEST,
              out.offsetOf(guard),
              failures);
    }
    takenAt = takes ? out.size() : -1;
    // Once a choice is dropped, a failure goes elsewhere than one inside the node would.
    emit(node, needsChoice ? ALL : follow, isLast && !needsChoice);
    return new Exits(chain, needsChoice ? PegProgram.COMMIT : PegProgram.JUMP);
  }

  /** The jumps that an attempt takes if it fails, and the instruction that must end it. */
  private record Exits(int failures, int ending) {}

  /** Whether a node's code starts by taking a byte, which a test can do for it. */
  private static boolean startsWithByte(PegNode node) {
    PegNode first = node;
    while (first.type == PegNode.Type.SEQUENCE
        || (first.type == PegNode.Type.CAPTURE && isNotedAfterwards(first.left()))) {
      first = first.left();
    }
    return first.type == PegNode.Type.SET || (first.type == PegNode.Type.BYTES && first.count > 0);
  }

  private void emitChoice(List<PegNode> ways, SymbolSet follow, boolean isLast) {
    int last = ways.size() - 1;
    SymbolSet[] later = new SymbolSet[ways.size()];
    later[last] = SymbolSet.NONE;
    for (int index = last; index > 0; index--) {
      later[index - 1] = later[index].or(guardOf(ways.get(index), follow));
    }
    int table = ways.size() < MIN_DISPATCHED ? 0 : out.emit(PegProgram.DISPATCH) + 1;
    if (table > 0) {
      out.emit(new int[SymbolSet.COUNT]);
    }
    SymbolSet unclaimed = table > 0 ? ALL : SymbolSet.NONE;
    int successes = NO_JUMP;
    for (int index = 0; index <= last; index++) {
      SymbolSet claimed =
          index == last ? unclaimed : unclaimed.and(outlookOf(ways.get(index)).guard());
      for (int symbol = 0; symbol < SymbolSet.COUNT && !claimed.isEmpty(); symbol++) {
        if (claimed.has(symbol)) {
          out.set(table + symbol, out.size());
        }
      }
      unclaimed = unclaimed.minus(claimed);
      if (index == last) {
        emit(ways.get(index), follow, isLast);
      } else {
        Exits exits = emitAttempt(ways.get(index), later[index], follow, isLast, NO_JUMP);
        if (isLast && exits.ending == PegProgram.JUMP) {
          out.emit(PegProgram.RETURN);
        } else {
          successes = out.emit(exits.ending, successes);
        }
        out.land(exits.failures);
      }
    }
    out.land(successes);
  }

  private void emitAtLeast(PegNode body, int count, SymbolSet follow) {
    SymbolSet again = outlookOf(body).guard().or(follow);
    for (int pass = 0; pass < count; pass++) {
      emit(body, again, false);
    }
    int top = out.size();
    SymbolSet plain = plainBytesOf(body);
    if (!plain.isEmpty()) {
      out.emit(PegProgram.SPAN, out.offsetOf(plain));
    }
    if (body.type != PegNode.Type.SET) {
      Exits exits = emitAttempt(body, follow, again, false, NO_JUMP);
      out.emit(exits.ending, top);
      out.land(exits.failures);
    }
  }

  /** Returns the bytes on which a node does nothing but take that byte. */
  private SymbolSet plainBytesOf(PegNode node) {
    SymbolSet plain = node.type == PegNode.Type.SET ? node.set() : SymbolSet.NONE;
    if (node.type == PegNode.Type.SEQUENCE
        && node.left().type == PegNode.Type.NOT
        && node.right().type != PegNode.Type.SEQUENCE) {
      return plainBytesOf(node.right()).minus(outlookOf(node.left().left()).guard());
    }
    if (node.type == PegNode.Type.CHOICE) {
      SymbolSet claimed = SymbolSet.NONE;
      for (PegNode way : node.operands()) {
        plain = plain.or(plainBytesOf(way).minus(claimed));
        claimed = claimed.or(outlookOf(way).guard());
      }
    }
    return plain;
  }

  private void emitAtMost(PegNode body, int count, SymbolSet follow, boolean isLast) {
    int failures = NO_JUMP;
    for (int left = count; left > 0; left--) {
      Exits exits =
          emitAttempt(
              body,
              follow,
              left == 1 ? follow : outlookOf(body).acts().or(follow),
              isLast && left == 1,
              failures);
      failures = exits.failures;
      if (exits.ending == PegProgram.COMMIT) {
        out.land(out.emit(PegProgram.COMMIT, NO_JUMP));
      }
    }
    out.land(failures);
  }

  private void emitPredicate(PegNode node) {
    Outlook outlook = outlookOf(node);
    if (outlook.acts().isEmpty() && outlook.succeeds().covers(outlook.passes())) {
      out.emit(PegProgram.REQUIRE, out.offsetOf(outlook.passes()));
      return;
    }
    int failure =
        out.emit(PegProgram.CHOICE, out.offsetOf(outlookOf(node.left()).guard()), NO_JUMP);
    emit(node.left(), ALL, false);
    if (node.type == PegNode.Type.NOT) {
      out.emit(PegProgram.REFUSE);
      out.land(failure);
      return;
    }
    int success = out.emit(PegProgram.RESTORE, NO_JUMP);
    out.land(failure);
    out.emit(PegProgram.FAIL);
    out.land(success);
  }

  private static boolean isNotedAfterwards(PegNode operand) {
    return operand.length != PegNode.VARIES && !operand.hasCaptures && !operand.isOpen;
  }

  private void emitCapture(Capture capture, PegNode operand, SymbolSet follow) {
    if (isNotedAfterwards(operand)) {
      emit(operand, follow, false);
      out.emit(PegProgram.CAPTURED, out.numberOf(capture), operand.length);
    } else {
      out.emit(PegProgram.OPEN, out.numberOf(capture));
      emit(operand, follow, false);
      out.emit(PegProgram.CLOSE);
    }
  }

  private void emitCall(Scope in, PegGrammar.Rule rule, SymbolSet follow, boolean isLast) {
    if (!rule.body.isOpen && rule.body.size <= MAX_INLINED_SIZE) {
      emit(rule.body, follow, false);
      return;
    }
    if (!in.calls.containsKey(rule)) {
      in.called.add(rule);
    }
    in.calls.put(
        rule,
        out.emit(isLast ? PegProgram.JUMP : PegProgram.CALL, in.calls.getOrDefault(rule, NO_JUMP)));
  }

  private void emitGrammar(PegGrammar grammar, SymbolSet follow) {
    Scope outer = scope;
    Scope own = new Scope(grammar);
    scope = own;
    emitCall(own, grammar.rules().get(0), follow, false);
    int over = own.called.isEmpty() ? NO_JUMP : out.emit(PegProgram.JUMP, NO_JUMP);
    List<Integer> starts = new ArrayList<>();
    for (int index = 0; index < own.called.size(); index++) {
      starts.add(out.size());
      emit(own.called.get(index).body, ALL, true);
      out.emit(PegProgram.RETURN);
    }
    for (int index = 0; index < starts.size(); index++) {
      out.aim(requireNonNull(own.calls.get(own.called.get(index))), starts.get(index));
    }
    out.land(over);
    scope = outer;
  }
}
