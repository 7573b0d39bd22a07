package dev.jlua.modules.json;

/** The settings of one copy of the module. */
final class JsonSettings {
  /** The ways to write NaN and the infinities, in the order of their words. */
  static final int REFUSED = 0;

  static final int WRITTEN = 1;

  /** Lua's stack sets this bound to both depths, whatever they are set to. */
  static final int MAX_DEPTH = 7998;

  boolean convertsSparse;
  int sparseRatio = 2;
  int safeSparseLength = 10;
  int encodeDepth = 1000;
  int decodeDepth = 1000;
  int precision = 14;

  /** It has no effect, since the state's one buffer serves. */
  boolean keepsBuffer = true;

  int encodedOddNumbers = REFUSED;
  boolean decodesOddNumbers = true;
}
