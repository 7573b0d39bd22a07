package dev.jlua.chunk;

/**
 * Debug information on a local variable. The n-th variable that is live at an instruction is in
 * register n.
 *
 * @param name the variable's name
 * @param startPc the first instruction, from 0, at which it is live
 * @param endPc the first instruction at which it is dead
 */
public record LocalVariable(byte[] name, int startPc, int endPc) {}
