package dev.jlua.suite.embedding;

import dev.jlua.LuaException;

/** Catches the exception that a test expects. */
final class Failing {
  private Failing() {}

  static LuaException failureOf(Runnable work) {
    try {
      work.run();
    } catch (LuaException failure) {
      return failure;
    }
    throw new AssertionError("a LuaException was expected");
  }
}
