package dev.jlua.modules.peg;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.value.Values;

/**
 * What a capture makes of its match.
 *
 * @param value its constant, name, function, table, format or number; else nil
 */
record Capture(Capture.Type type, long value) {
  static final Capture GROUP = new Capture(Type.GROUP, NIL);

  enum Type {
    TEXT,
    POSITION,
    CONSTANT,
    ARGUMENT,
    BACK,
    GROUP,
    NAMED_GROUP,
    TABLE,
    SUBSTITUTION,
    FOLD,
    FUNCTION,
    QUERY,
    FORMAT,
    NUMBERED,
    /** A value that a match-time function has returned; it waits on the Lua stack. */
    RETURNED
  }

  int number() {
    return (int) Values.toDouble(value);
  }
}
