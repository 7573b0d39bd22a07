package dev.jlua.modules.peg;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Rules that call each other, and what that tells about the nodes in them. */
final class PegGrammar {
  /** A fault of the grammar, for a Lua error. */
  static final class Fault extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** The key that the message's {@code <key>} stands for. */
    final long key;

    Fault(String message, long key) {
      super(message, null, false, false);
      this.key = key;
    }
  }

  static final class Rule {
    final long key;
    final PegNode body;
    private @Nullable Outlook outlook;
    private boolean isCalled;
    private boolean isBeingRead;
    private int length = UNMEASURED;

    Rule(long key, PegNode body) {
      this.key = key;
      this.body = body;
    }
  }

  private static final int UNMEASURED = -2;

  private final List<Rule> rules;
  private final Map<Long, Rule> byKey = new HashMap<>();
  private boolean hasMatchTime;

  /** Whether every rule that can be called has its outlook. */
  private boolean isChecked;

  /**
   * Checks some rules, of which the first is the start. This takes time in line with their size.
   */
  PegGrammar(List<Rule> rules) {
    this.rules = rules;
    for (Rule rule : rules) {
      byKey.put(rule.key, rule);
      hasMatchTime |= rule.body.hasMatchTime;
    }
    rules.get(0).isCalled = true;
    for (Rule rule : rules) {
      findCalls(rule.body);
    }
    Map<PegNode, Outlook> known = new HashMap<>();
    for (Rule rule : rules) {
      if (rule.isCalled) {
        outlookOf(rule, known);
      }
    }
    isChecked = true;
    known.clear();
    for (Rule rule : rules) {
      if (rule.isCalled) {
        checkLoops(rule, rule.body, known);
      }
    }
    lengthOf(rules.get(0));
  }

  List<Rule> rules() {
    return rules;
  }

  Rule ruleOf(PegNode call) {
    Rule rule = byKey.get(call.value);
    if (rule == null) {
      throw new Fault("rule '<key>' undefined in given grammar", call.value);
    }
    return rule;
  }

  Outlook outlookOfStart() {
    return requireNonNull(rules.get(0).outlook);
  }

  int length() {
    return rules.get(0).length;
  }

  private void findCalls(PegNode node) {
    if (node.type == PegNode.Type.CALL) {
      ruleOf(node).isCalled = true;
    } else if (node.isOpen) {
      for (PegNode operand : node.operands()) {
        findCalls(operand);
      }
    }
  }

  private void checkLoops(Rule rule, PegNode node, Map<PegNode, Outlook> known) {
    if (node.isOpen) {
      if (node.type == PegNode.Type.AT_LEAST && outlookOf(node.left(), known).mayBeEmpty()) {
        throw new Fault("empty loop in rule '<key>'", rule.key);
      }
      for (PegNode operand : node.operands()) {
        checkLoops(rule, operand, known);
      }
    }
  }

  private Outlook outlookOf(Rule rule, Map<PegNode, Outlook> known) {
    if (rule.outlook == null) {
      if (rule.isBeingRead) {
        throw new Fault("rule '<key>' may be left recursive", rule.key);
      }
      rule.isBeingRead = true;
      rule.outlook = outlookOf(rule.body, known);
    }
    return rule.outlook;
  }

  /** Returns the outlook of a node in one of the rules. The map spares working one out twice. */
  Outlook outlookOf(PegNode node, Map<PegNode, Outlook> known) {
    Outlook outlook = node.isOpen ? known.get(node) : node.outlook;
    if (outlook == null) {
      outlook =
          switch (node.type) {
            case CALL -> outlookOf(ruleOf(node), known);
            case SEQUENCE, CHOICE -> outlookOfChain(node, known);
            default -> outlookOf(node.left(), known).inside(node.type, node.count, hasMatchTime);
          };
      known.put(node, outlook);
    }
    return outlook;
  }

  private Outlook outlookOfChain(PegNode chain, Map<PegNode, Outlook> known) {
    Outlook all = null;
    for (PegNode operand : chain.operands()) {
      if (all == null) {
        all = outlookOf(operand, known);
      } else if (chain.type == PegNode.Type.CHOICE) {
        all = all.or(outlookOf(operand, known));
      } else {
        // A call after some bytes may well come back to a rule that is being read.
        all = all.then(isChecked || all.mayBeEmpty() ? outlookOf(operand, known) : operand.outlook);
      }
    }
    return requireNonNull(all);
  }

  private int lengthOf(Rule rule) {
    if (rule.length == UNMEASURED) {
      rule.length = PegNode.VARIES;
      rule.length = lengthOf(rule.body);
    }
    return rule.length;
  }

  private int lengthOf(PegNode node) {
    if (!node.isOpen || node.length != PegNode.VARIES) {
      return node.length;
    }
    if (!node.isChain()) {
      return node.type == PegNode.Type.CALL
          ? lengthOf(ruleOf(node))
          : node.type == PegNode.Type.CAPTURE ? lengthOf(node.left()) : PegNode.VARIES;
    }
    int length = UNMEASURED;
    for (PegNode operand : node.operands()) {
      int own = length == PegNode.VARIES ? length : lengthOf(operand);
      length =
          length == UNMEASURED
              ? own
              : node.type == PegNode.Type.SEQUENCE
                  ? PegNode.sum(length, own)
                  : own == length ? own : PegNode.VARIES;
    }
    return length;
  }
}
