package dev.jlua.vm.gc;

/** Which objects a cycle looks at. In both modes it goes in short steps. */
public enum Mode {
  /** Every cycle marks the whole heap. */
  INCREMENTAL,
  /** Most cycles mark and sweep only what was made since the last. */
  GENERATIONAL
}
