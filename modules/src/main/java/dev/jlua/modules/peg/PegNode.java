package dev.jlua.modules.peg;

import static dev.jlua.vm.heap.value.Values.NIL;
import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A pattern. It is immutable, so patterns share their operands. */
final class PegNode {
  static final int VARIES = -1;
  static final PegNode TRUE = new PegNode(Type.BYTES, Outlook.EMPTY);
  static final PegNode FALSE = oneOf(SymbolSet.NONE);

  enum Type {
    /** One byte of a set. */
    SET,
    /** So many bytes: those of a text, or any. */
    BYTES,
    SEQUENCE,
    CHOICE,
    AT_LEAST,
    AT_MOST,
    AND,
    NOT,
    BEHIND,
    CAPTURE,
    MATCH_TIME,
    CALL,
    GRAMMAR
  }

  final Type type;

  /** With nothing known of the rules that it calls. */
  final Outlook outlook;

  // The rest is set by the factories alone.

  private @Nullable PegNode left;
  private @Nullable PegNode right;
  byte @Nullable [] text;
  int count;

  /** The key of a call's rule, or a match-time function. */
  long value;

  @Nullable Capture capture;
  @Nullable PegGrammar grammar;

  /** How many bytes each match takes, or {@link #VARIES}. */
  int length;

  /** Whether it calls rules of a grammar that is yet to come. */
  boolean isOpen;

  /** Whether its form alone says so. LPeg then drops the alternatives after it, unchecked. */
  private boolean neverFails;

  boolean hasCaptures;
  boolean hasMatchTime;

  /** How deeply its operands nest; a chain of one operator is one level. */
  int depth;

  /** About how many instructions it takes, with each use of a shared operand counted. */
  long size = 1;

  /** How many Lua values its captures hold, and the node that first had just those. */
  int valueCount;

  private PegNode valueOwner = this;

  private PegNode(Type type, Outlook outlook) {
    this.type = type;
    this.outlook = outlook;
    this.neverFails = outlook == Outlook.EMPTY && type == Type.BYTES;
  }

  PegNode left() {
    return requireNonNull(left);
  }

  PegNode right() {
    return requireNonNull(right);
  }

  SymbolSet set() {
    return outlook.acts();
  }

  static PegNode oneOf(SymbolSet set) {
    PegNode node = new PegNode(Type.SET, Outlook.ofBytes(set, 1));
    node.length = 1;
    return node;
  }

  /** Matches a text; or, for null, any {@code count} bytes. */
  static PegNode bytes(byte @Nullable [] text, int count) {
    if (count == 0) {
      return TRUE;
    }
    SymbolSet first =
        text == null ? SymbolSet.BYTES : SymbolSet.range(text[0] & 0xFF, text[0] & 0xFF);
    if (count == 1) {
      return oneOf(first);
    }
    PegNode node = new PegNode(Type.BYTES, Outlook.ofBytes(first, count));
    node.text = text;
    node.count = count;
    node.length = count;
    node.size += text == null ? 0 : count / Long.BYTES;
    return node;
  }

  static PegNode sequence(PegNode first, PegNode second) {
    if (first == FALSE || second == TRUE) {
      return first;
    }
    if (first == TRUE) {
      return second;
    }
    PegNode node =
        new PegNode(Type.SEQUENCE, first.outlook.then(second.outlook)).adopt(first).adopt(second);
    node.length = sum(first.length, second.length);
    node.neverFails = first.neverFails && second.neverFails;
    return node;
  }

  static int sum(int length, int other) {
    return length == VARIES || other == VARIES || length + other < 0 ? VARIES : length + other;
  }

  static PegNode choice(PegNode first, PegNode second) {
    if (first == FALSE || second == FALSE || first.neverFails) {
      return first == FALSE ? second : first;
    }
    if (first.type == Type.SET && second.type == Type.SET) {
      return oneOf(first.set().or(second.set()));
    }
    PegNode node =
        new PegNode(Type.CHOICE, first.outlook.or(second.outlook)).adopt(first).adopt(second);
    node.length = first.length == second.length ? first.length : VARIES;
    node.neverFails = second.neverFails;
    return node;
  }

  static PegNode difference(PegNode wanted, PegNode unwanted) {
    return wanted.type == Type.SET && unwanted.type == Type.SET
        ? oneOf(wanted.set().minus(unwanted.set()))
        : sequence(around(Type.NOT, unwanted, 0), wanted);
  }

  /** Makes a repetition or a predicate. */
  static PegNode around(Type type, PegNode operand, int count) {
    PegNode node =
        new PegNode(
                type, operand.outlook.inside(type, count, operand.hasMatchTime || operand.isOpen))
            .adopt(operand);
    node.count = count;
    node.neverFails =
        type == Type.AND || type == Type.CAPTURE
            ? operand.neverFails
            : type == Type.AT_MOST || (type == Type.AT_LEAST && count == 0);
    if (type == Type.AT_LEAST || type == Type.AT_MOST) {
      node.length = VARIES;
      node.size += operand.size * count;
    }
    return node;
  }

  static PegNode capture(Capture capture, PegNode operand) {
    PegNode node =
        around(Type.CAPTURE, operand, 0)
            .holding(
                capture.type() != Capture.Type.ARGUMENT
                    && capture.type() != Capture.Type.NUMBERED
                    && capture.value() != NIL);
    node.capture = capture;
    node.length = operand.length;
    return node;
  }

  static PegNode matchTime(PegNode operand, long function) {
    PegNode node = around(Type.MATCH_TIME, operand, 0).holding(true);
    node.value = function;
    node.length = VARIES;
    node.hasMatchTime = true;
    return node;
  }

  static PegNode call(long key) {
    PegNode node = new PegNode(Type.CALL, Outlook.UNKNOWN);
    node.value = key;
    node.length = VARIES;
    node.isOpen = true;
    return node;
  }

  static PegNode grammar(PegGrammar grammar) {
    PegNode node = new PegNode(Type.GRAMMAR, grammar.outlookOfStart());
    for (PegGrammar.Rule rule : grammar.rules()) {
      node.adopt(rule.body);
    }
    node.left = null;
    node.right = null;
    node.grammar = grammar;
    node.isOpen = false;
    node.length = grammar.length();
    return node;
  }

  private PegNode adopt(PegNode operand) {
    if (left == null) {
      left = operand;
    } else {
      right = operand;
    }
    isOpen |= operand.isOpen;
    hasCaptures |= operand.hasCaptures;
    hasMatchTime |= operand.hasMatchTime;
    depth = Math.max(depth, operand.depth + (isChain() && operand.type == type ? 0 : 1));
    size += operand.size;
    if (operand.valueCount > 0 && operand.valueOwner != valueOwner) {
      valueOwner = valueCount == 0 ? operand.valueOwner : this;
      valueCount += operand.valueCount;
    }
    return this;
  }

  private PegNode holding(boolean hasValue) {
    hasCaptures = true;
    if (hasValue) {
      valueOwner = this;
      valueCount++;
    }
    return this;
  }

  boolean isChain() {
    return type == Type.SEQUENCE || type == Type.CHOICE;
  }

  /**
   * Returns its operands. Those of a chain come as one list, since programs build chains of
   * thousands.
   */
  List<PegNode> operands() {
    if (!isChain()) {
      return left == null ? List.of() : List.of(left);
    }
    List<PegNode> operands = new ArrayList<>();
    ArrayDeque<PegNode> waiting = new ArrayDeque<>();
    for (waiting.push(this); !waiting.isEmpty(); ) {
      PegNode next = waiting.pop();
      if (next.type == type) {
        waiting.push(next.right());
        waiting.push(next.left());
      } else {
        operands.add(next);
      }
    }
    return operands;
  }
}
