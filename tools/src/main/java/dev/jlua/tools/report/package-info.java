/**
 * Records the collector at work, in bounded memory, and draws that and a snapshot as one HTML page.
 *
 * <p>Text from the Lua program reaches the page only inside one JSON block, with markup characters
 * escaped, and the script of the page only ever sets it as text.
 */
@NullMarked
package dev.jlua.tools.report;

import org.jspecify.annotations.NullMarked;
