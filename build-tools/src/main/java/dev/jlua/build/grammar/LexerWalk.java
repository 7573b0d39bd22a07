package dev.jlua.build.grammar;

import static java.util.stream.Collectors.toSet;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.antlr.v4.runtime.CharStream;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.Lexer;
import org.antlr.v4.runtime.atn.LexerATNSimulator;
import org.antlr.v4.runtime.atn.PredictionContextCache;
import org.antlr.v4.runtime.dfa.DFAState;

/** Makes texts that together take every step of a lexer's automaton. */
final class LexerWalk extends LexerATNSimulator {
  private static final int BYTES = 256;

  /** A recursive rule has states without end: one set for each level of a long bracket. */
  private static final int LEVELS = 3;

  private final CharStream noInput = CharStreams.fromString("");
  private final List<DFAState> states = new ArrayList<>();
  private final List<String> prefixes = new ArrayList<>();
  private final List<DFAState[]> steps = new ArrayList<>();

  /** For each state, a short text that leads from there to the end of a token. */
  private final IdentityHashMap<DFAState, String> endings = new IdentityHashMap<>();

  private LexerWalk(Lexer lexer, int mode) {
    super(
        lexer, lexer.getATN(), lexer.getInterpreter().decisionToDFA, new PredictionContextCache());
    this.mode = mode;
  }

  /**
   * Each text reaches a state, adds a byte, and goes on in one of the ways that the next state
   * allows. A letter follows, since a token that is skipped shows only in where the next starts.
   */
  static void forEachText(Lexer lexer, int mode, Consumer<String> action) {
    LexerWalk walk = new LexerWalk(lexer, mode);
    walk.findStates();
    walk.findEndings();
    IdentityHashMap<DFAState, List<String>> sequels = walk.findSequels();
    for (int state = 0; state < walk.states.size(); state++) {
      String prefix = walk.prefixes.get(state);
      List<String> ownEnding = List.of(walk.endings.getOrDefault(walk.states.get(state), ""));
      action.accept(prefix);
      for (char added = 0; added < BYTES; added++) {
        for (String sequel : sequels.getOrDefault(walk.steps.get(state)[added], ownEnding)) {
          action.accept(prefix + added + sequel + "x");
        }
      }
    }
  }

  private void findStates() {
    IdentityHashMap<DFAState, Boolean> seen = new IdentityHashMap<>();
    Map<Set<List<Integer>>, Integer> levels = new HashMap<>();
    states.add(addDFAState(computeStartState(noInput, atn.modeToStartState.get(mode))));
    prefixes.add("");
    for (int state = 0; state < states.size(); state++) {
      DFAState[] targets = new DFAState[BYTES];
      for (char next = 0; next < BYTES; next++) {
        DFAState target = computeTargetState(noInput, states.get(state), next);
        targets[next] = target;
        if (target != ERROR
            && seen.put(target, true) == null
            && levels.merge(placesOf(target), 1, Integer::sum) <= LEVELS) {
          states.add(target);
          prefixes.add(prefixes.get(state) + next);
        }
      }
      steps.add(targets);
    }
  }

  /** Returns the rules and places in them that a state stands for, without their callers. */
  private static Set<List<Integer>> placesOf(DFAState state) {
    return state.configs.stream()
        .map(place -> List.of(place.alt, place.state.stateNumber))
        .collect(toSet());
  }

  private void findEndings() {
    states.stream().filter(state -> state.isAcceptState).forEach(state -> endings.put(state, ""));
    for (int known = 0; known != endings.size(); ) {
      known = endings.size();
      IdentityHashMap<DFAState, String> shorter = new IdentityHashMap<>(endings);
      for (int state = 0; state < states.size(); state++) {
        for (char next = 0; next < BYTES; next++) {
          String rest = shorter.get(steps.get(state)[next]);
          if (rest != null) {
            endings.putIfAbsent(states.get(state), next + rest);
          }
        }
      }
    }
  }

  /** For each state, its ending, and one that leads through each state that can follow it. */
  private IdentityHashMap<DFAState, List<String>> findSequels() {
    IdentityHashMap<DFAState, List<String>> sequels = new IdentityHashMap<>();
    for (int state = 0; state < states.size(); state++) {
      List<String> texts = new ArrayList<>(List.of(endings.getOrDefault(states.get(state), "")));
      IdentityHashMap<DFAState, Boolean> seen = new IdentityHashMap<>();
      for (int i = 0; i < BYTES; i++) {
        // Printable bytes come first, as they make a message easier to read.
        char next = (char) ((i + '!') % BYTES);
        DFAState target = steps.get(state)[next];
        if (endings.containsKey(target) && seen.put(target, true) == null) {
          texts.add(next + endings.get(target));
        }
      }
      sequels.put(states.get(state), texts);
    }
    return sequels;
  }
}
