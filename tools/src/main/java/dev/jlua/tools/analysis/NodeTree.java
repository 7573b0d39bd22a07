package dev.jlua.tools.analysis;

/**
 * A tree over all nodes of a snapshot.
 *
 * @param parents each node's parent; the root is its own
 * @param order all nodes, each after its parent
 */
record NodeTree(int[] parents, int[] order) {}
