/**
 * The {@code lpeg} module. A pattern is a tree of immutable nodes. Its first match compiles it for
 * a backtracking machine, which notes captures and evaluates them after the match.
 *
 * <p>Nodes hold Lua values as raw words. Each pattern's userdata keeps its operands and values
 * alive, and is charged for its own node, so the heap's books follow the tree.
 */
@NullMarked
package dev.jlua.modules.peg;

import org.jspecify.annotations.NullMarked;
