package dev.jlua.chunk.view;

import dev.jlua.chunk.Prototype;
import dev.jlua.chunk.format.Chunk;
import dev.jlua.chunk.format.ChunkFormat;
import java.io.IOException;
import java.util.List;

/** A chunk's header in words, and where each function lies in it. */
public final class ChunkSummary {
  private static final List<String> COLUMNS =
      List.of("offset", "bytes", "code", "constants", "debug", "instructions", "registers");

  private ChunkSummary() {}

  /** Writes the summary of a chunk that was read from {@code size} bytes. */
  public static void write(Chunk chunk, int size, Appendable out) throws IOException {
    ChunkFormat format = chunk.format();
    Prototype main = chunk.main();
    int trailing = size - chunk.extents().get(0).end();
    out.append("  version      Lua 5.1" + (format.isLnum() ? ", OpenWrt's LNUM variant\n" : "\n"))
        .append("  target       " + format.target() + "\n")
        .append("  byte order   " + (format.littleEndian() ? "little" : "big") + "-endian\n")
        .append("  int          " + format.intSize() + " bytes\n")
        .append("  size_t       " + format.sizeTypeSize() + " bytes\n")
        .append("  instruction  4 bytes\n")
        .append("  number       " + numbers(format) + "\n")
        .append("  source       ")
        .append(main.source() == null ? "stripped" : Text.escaped(main.source()))
        .append("\n  debug        " + (main.lines().length == 0 ? "stripped" : "present") + "\n")
        .append("  size         " + Text.count(size, "byte"))
        .append(trailing == 0 ? "\n\n" : ", the last " + trailing + " of them unused\n\n");
    row(COLUMNS, "function", out);
    List<NamedFunction> functions = NamedFunction.all(main);
    for (int i = 0; i < functions.size(); i++) {
      Chunk.Extent extent = chunk.extents().get(i);
      Prototype function = functions.get(i).function();
      row(
          List.of(
              extent.start(),
              extent.end() - extent.start(),
              extent.constants() - extent.code(),
              extent.children() - extent.constants(),
              extent.end() - extent.debug(),
              function.code().length,
              function.maxStackSize()),
          functions.get(i).title(),
          out);
    }
  }

  private static String numbers(ChunkFormat format) {
    String type = format.numberType().label() + ", " + format.numberType().size() + " bytes";
    return format.isLnum()
        ? type + ", and integers of " + format.lnumIntegerSize() + " bytes"
        : type;
  }

  private static void row(List<?> cells, String last, Appendable out) throws IOException {
    for (int i = 0; i < cells.size(); i++) {
      out.append(' ')
          .append(Text.rightAligned(cells.get(i), Math.max(8, COLUMNS.get(i).length() + 1)));
    }
    out.append("  " + last + "\n");
  }
}
