package dev.jlua.modules.peg;

/**
 * What the next symbol tells about a pattern. On a symbol in neither of the first two sets, it
 * fails and calls nothing.
 *
 * @param acts where it may consume bytes, or call a match-time function
 * @param passes where it may succeed without consuming
 * @param succeeds where it cannot fail
 * @param mayBeEmpty whether LPeg's rules for loops and left recursion count it as empty
 */
record Outlook(SymbolSet acts, SymbolSet passes, SymbolSet succeeds, boolean mayBeEmpty) {
  static final Outlook EMPTY = new Outlook(SymbolSet.NONE, SymbolSet.ALL, SymbolSet.ALL, true);
  static final Outlook UNKNOWN = new Outlook(SymbolSet.ALL, SymbolSet.ALL, SymbolSet.NONE, false);
  static final Outlook BEHIND = new Outlook(SymbolSet.NONE, SymbolSet.ALL, SymbolSet.NONE, true);

  /** For bytes of which the first is in a set. */
  static Outlook ofBytes(SymbolSet first, int count) {
    return new Outlook(first, SymbolSet.NONE, count == 1 ? first : SymbolSet.NONE, false);
  }

  /** Returns where it need not fail at once. */
  SymbolSet guard() {
    return acts.or(passes);
  }

  /** The same, together with what comes after it. */
  SymbolSet guard(SymbolSet following) {
    return acts.or(passes.and(following));
  }

  Outlook then(Outlook next) {
    SymbolSet sure = next.succeeds.isFull() ? succeeds : succeeds.and(next.succeeds).minus(acts);
    return new Outlook(
        guard(next.acts), passes.and(next.passes), sure, mayBeEmpty && next.mayBeEmpty);
  }

  Outlook or(Outlook other) {
    return new Outlook(
        acts.or(other.acts),
        passes.or(other.passes),
        succeeds.or(other.succeeds),
        mayBeEmpty || other.mayBeEmpty);
  }

  /** Returns the outlook of a node that has one operand, whose outlook this is. */
  Outlook inside(PegNode.Type type, int count, boolean mayCall) {
    SymbolSet calls = mayCall ? acts : SymbolSet.NONE;
    return switch (type) {
      case AT_LEAST -> count == 0 ? or(EMPTY) : count == 1 ? this : then(this).then(or(EMPTY));
      case AT_MOST -> or(EMPTY);
      case AND -> new Outlook(calls, guard(), succeeds, true);
      case NOT ->
          new Outlook(calls, SymbolSet.ALL.minus(succeeds), SymbolSet.ALL.minus(guard()), true);
      case BEHIND -> BEHIND;
      case MATCH_TIME -> new Outlook(guard(), passes, SymbolSet.NONE, mayBeEmpty);
      default -> this;
    };
  }
}
