package dev.jlua.vm.library;

/** Finds the modules that a host's own libraries provide. */
public interface ModuleFinder {
  /** Pushes the function that opens a module and returns true, or else pushes nothing. */
  boolean pushOpener(String name);
}
