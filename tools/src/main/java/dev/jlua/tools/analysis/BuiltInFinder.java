package dev.jlua.tools.analysis;

import static dev.jlua.tools.reader.Snapshot.NONE;
import static dev.jlua.tools.reader.Snapshot.ROOT;

import dev.jlua.snapshot.EdgeType;
import dev.jlua.snapshot.NodeKind;
import dev.jlua.tools.reader.Snapshot;
import java.util.BitSet;
import java.util.Set;

/**
 * Finds the objects that every state has, whatever its program keeps: the roots, the standard
 * libraries and compiled code. A snapshot does not mark them, so they are known by their paths. A
 * program can put its own data on such a path, so a caller must weigh what it leaves out.
 */
final class BuiltInFinder {
  /** The roots whose entries are mostly the program's. */
  private static final Set<String> PROGRAM_ROOTS =
      Set.of("_G", "package.loaded", "main thread", "active coroutine", "Java handles");

  private static final Set<String> STANDARD_GLOBALS =
      Set.of("_VERSION arg coroutine debug io math os package string table".split(" "));

  private BuiltInFinder() {}

  static BitSet find(Snapshot snapshot, ShortestPaths paths) {
    BitSet builtIn = new BitSet();
    BitSet programRoots = new BitSet();
    for (int node : paths.tree().order()) {
      int edge = paths.edge(node);
      if (edge == NONE) {
        continue;
      }
      int parent = paths.parent(node);
      NodeKind kind = snapshot.kind(node);
      if (parent == ROOT && PROGRAM_ROOTS.contains(snapshot.edgeName(edge))) {
        programRoots.set(node);
      } else if (parent == ROOT
          || builtIn.get(parent)
          || kind == NodeKind.PROTO
          || kind == NodeKind.NATIVE
          || (programRoots.get(parent) && isStandardEntry(snapshot, edge))) {
        builtIn.set(node);
      }
    }
    builtIn.or(programRoots);
    return builtIn;
  }

  /** Whether an edge leads to a standard library, or to the name of a global or a module. */
  private static boolean isStandardEntry(Snapshot snapshot, int edge) {
    String name = snapshot.edgeName(edge);
    return snapshot.edgeType(edge) == EdgeType.FIELD
        ? STANDARD_GLOBALS.contains(name)
        : name.equals(EdgeType.KEY) && snapshot.kind(snapshot.target(edge)) == NodeKind.STRING;
  }
}
