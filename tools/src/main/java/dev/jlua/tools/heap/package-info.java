/**
 * The {@code jlua-heap} command: its arguments, its four questions, and their answers as text or
 * JSON. Arguments and messages are byte strings; answers are text, written in UTF-8.
 */
@NullMarked
package dev.jlua.tools.heap;

import org.jspecify.annotations.NullMarked;
