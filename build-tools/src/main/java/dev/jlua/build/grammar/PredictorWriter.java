package dev.jlua.build.grammar;

import static java.util.stream.Collectors.joining;

import dev.jlua.build.BuildFailure;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import org.antlr.v4.runtime.atn.DecisionState;
import org.antlr.v4.runtime.atn.StarLoopEntryState;
import org.antlr.v4.tool.Grammar;

/**
 * Writes the method that makes one decision from the next two tokens, and returns the number of an
 * alternative. In a loop, 1 goes round again.
 *
 * <p>The method always chooses, so a wrong token is reported by the rule that meets it, and it
 * scans the second token only where the first leaves a doubt. Both are what luac does.
 */
final class PredictorWriter {
  private final Grammar grammar;
  private final DecisionState decision;
  private final String rule;

  /** For each first token, the alternatives that it can start, and their second tokens. */
  private final SortedMap<Integer, SortedMap<Integer, Set<Integer>>> starts = new TreeMap<>();

  PredictorWriter(Grammar grammar, int number) {
    this.grammar = grammar;
    this.decision = grammar.atn.getDecisionState(number);
    this.rule = grammar.getRule(decision.ruleIndex).name;
    for (int index = 0; index < decision.getNumberOfTransitions(); index++) {
      int alternative = index + 1;
      Lookahead.from(decision.transition(index).target)
          .forEach(
              (first, seconds) ->
                  starts.computeIfAbsent(first, key -> new TreeMap<>()).put(alternative, seconds));
    }
  }

  String write() {
    int last = decision.getNumberOfTransitions();
    StringBuilder cases = new StringBuilder();
    starts.forEach(
        (first, alternatives) -> {
          if (alternatives.size() > 1 && !isCallOrNewStatement(first)) {
            cases.append(branch(Set.of(first), bySecondToken(first, alternatives)));
          } else if (alternatives.firstKey() != last) {
            cases.append(branch(Set.of(first), alternatives.firstKey() + ";"));
          }
        });
    return "/** Decides in %s. */\nprivate int predict%s() {\n  return %s\n}"
        .formatted(
            rule, decision.decision, choice("tokens.type", cases, last).replace("\n", "\n  "));
  }

  /** Lua's one ambiguity: a '(' goes on with an expression, though it could start a statement. */
  private boolean isCallOrNewStatement(int first) {
    return decision instanceof StarLoopEntryState
        && rule.equals("suffixedExpression")
        && first == grammar.getTokenType("'('");
  }

  /** A token that fits no alternative goes to the one that allows the most. */
  private String bySecondToken(int first, SortedMap<Integer, Set<Integer>> alternatives) {
    Set<Integer> taken = new TreeSet<>();
    int widest = 0;
    int widestSize = 0;
    for (Map.Entry<Integer, Set<Integer>> alternative : alternatives.entrySet()) {
      for (int second : alternative.getValue()) {
        if (!taken.add(second)) {
          throw undecided(first, second);
        }
      }
      if (alternative.getValue().size() > widestSize) {
        widest = alternative.getKey();
        widestSize = alternative.getValue().size();
      }
    }
    StringBuilder cases = new StringBuilder();
    for (Map.Entry<Integer, Set<Integer>> alternative : alternatives.entrySet()) {
      if (alternative.getKey() != widest) {
        cases.append(branch(alternative.getValue(), alternative.getKey() + ";"));
      }
    }
    return choice("tokens.peek()", cases, widest);
  }

  private static String choice(String token, CharSequence cases, int otherwise) {
    String body = cases + "default -> " + otherwise + ";";
    return "switch (" + token + ") {\n" + body.indent(2) + "};";
  }

  private String branch(Collection<Integer> tokens, String result) {
    String labels =
        tokens.stream()
            .map(type -> "TokenType." + grammar.getVocabulary().getSymbolicName(type))
            .collect(joining(", "));
    return "case " + labels + " -> " + result + "\n";
  }

  private BuildFailure undecided(int first, int second) {
    return new BuildFailure(
        ("The rule %s of LuaParser.g4 has two ways to go on with %s %s. The compiler looks at most"
                + " two tokens ahead, so rewrite the rule to decide by then.")
            .formatted(
                rule, grammar.getTokenDisplayName(first), grammar.getTokenDisplayName(second)));
  }
}
