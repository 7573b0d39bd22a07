package dev.jlua.tools.reader;

/**
 * A line of source, and all that it allocated up to the snapshot, dead or alive.
 *
 * @param place {@code file:line}
 * @param objects how many objects it made
 * @param bytes their cells, and the growth of tables that it caused
 */
public record AllocationLine(String place, long objects, long bytes) {}
