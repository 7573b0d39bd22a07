package dev.jlua.chunk.format;

import dev.jlua.chunk.Prototype;
import java.util.List;

/**
 * A chunk as it was read.
 *
 * @param format what its header says
 * @param main its main function
 * @param extents where each function lies, each before its children
 */
public record Chunk(ChunkFormat format, Prototype main, List<Extent> extents) {
  /**
   * The bytes of one function, as offsets from the start of the chunk.
   *
   * @param start its source name and fixed fields
   * @param code its count of instructions
   * @param constants its count of constants
   * @param children its count of children
   * @param debug its count of line numbers
   * @param end the byte after its last upvalue name
   */
  public record Extent(int start, int code, int constants, int children, int debug, int end) {}
}
