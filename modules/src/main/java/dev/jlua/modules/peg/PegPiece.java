package dev.jlua.modules.peg;

/** Some instructions of a {@link PegProgram}, as JVM code that {@link PieceWriter} has written. */
abstract class PegPiece {
  /** Does what {@link PegMachine#interpret} does, but also stops on the way out of the piece. */
  abstract int advance(
      PegMachine machine, PegProgram program, boolean[] sets, byte[] bytes, int at, int limit);
}
