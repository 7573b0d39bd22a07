package dev.jlua.tools.reader;

/** Is told, many times a second, how long work is getting on. */
public interface Progress {
  Progress NONE = (stage, done, total) -> {};

  void advance(String stage, long done, long total);

  /** Reports only one step in 65,536, so that it can stand in any loop. */
  default void step(String stage, int done, int total) {
    if ((done & 0xFFFF) == 0) {
      advance(stage, done, total);
    }
  }
}
