/**
 * Answers questions about a snapshot: who holds what, by which path, and what grew.
 *
 * <p>A snapshot may have many millions of objects in chains of any length, so everything here is
 * arrays indexed by node, nothing recurses, and time is close to linear. It never touches a state.
 */
@NullMarked
package dev.jlua.tools.analysis;

import org.jspecify.annotations.NullMarked;
