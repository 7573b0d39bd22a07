package dev.jlua.build.grammar;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.atn.ATNState;
import org.antlr.v4.runtime.atn.RuleStopState;
import org.antlr.v4.runtime.atn.RuleTransition;
import org.antlr.v4.runtime.atn.Transition;

/** Finds the pairs of tokens that can come next at a place in the grammar. */
final class Lookahead {
  /** A place, where each open rule returns to, and the token that was passed, if any. */
  private record Position(ATNState state, List<ATNState> returns, int first) {}

  private final Set<Position> visited = new HashSet<>();
  private final SortedMap<Integer, SortedSet<Integer>> pairs = new TreeMap<>();

  private Lookahead() {}

  /** Returns each token that can come first, with those that can then come second. */
  static SortedMap<Integer, SortedSet<Integer>> from(ATNState state) {
    Lookahead search = new Lookahead();
    search.visit(state, List.of(), Token.INVALID_TYPE);
    return search.pairs;
  }

  private void visit(ATNState state, List<ATNState> returns, int first) {
    if (!visited.add(new Position(state, returns, first))) {
      return;
    }
    // With no rule open, the transitions of a rule's end lead to every place that uses the rule.
    if (state instanceof RuleStopState && !returns.isEmpty()) {
      int last = returns.size() - 1;
      visit(returns.get(last), returns.subList(0, last), first);
      return;
    }
    for (Transition transition : state.getTransitions()) {
      if (transition instanceof RuleTransition call) {
        List<ATNState> deeper = new ArrayList<>(returns);
        deeper.add(call.followState);
        visit(call.target, deeper, first);
      } else if (transition.isEpsilon()) {
        visit(transition.target, returns, first);
      } else {
        for (int token : transition.label().toArray()) {
          pass(token, transition.target, returns, first);
        }
      }
    }
  }

  private void pass(int token, ATNState after, List<ATNState> returns, int first) {
    if (first != Token.INVALID_TYPE) {
      add(first, token);
    } else if (token == Token.EOF) {
      add(token, token);
    } else {
      visit(after, returns, token);
    }
  }

  private void add(int first, int second) {
    pairs.computeIfAbsent(first, key -> new TreeSet<>()).add(second);
  }
}
