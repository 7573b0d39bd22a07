package dev.jlua.vm.interpreter.decode;

import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.Opcode;
import dev.jlua.chunk.Prototype;
import dev.jlua.vm.heap.table.Tables;

/** How much room a NEWTABLE makes. */
public final class ConstructorSizes {
  /** A size hint beyond this is believed only if the function has the code to fill it. */
  private static final int MAX_PLAIN_HINT = 1024;

  private static final int MAX_CONSTRUCTOR_LENGTH = 100;

  private ConstructorSizes() {}

  /** Decodes a size of NEWTABLE, which a damaged chunk could make huge. */
  public static int sizeHint(Prototype function, int operand) {
    long plausible = MAX_PLAIN_HINT + 2L * function.code().length * Instruction.FIELDS_PER_FLUSH;
    return (int) Math.min(Instruction.decodeSize(operand), Math.min(plausible, Tables.MAX_SIZE));
  }

  /**
   * Returns the room for list items that the NEWTABLE at {@code pc} makes. The compiler does not
   * count a last item that is a call; a short list gets room for one result of it, which spares it
   * a second allocation. {@link Tables#setList} takes that back if there is none.
   */
  public static int itemHint(Prototype function, int pc) {
    int[] code = function.code();
    int items = sizeHint(function, Instruction.b(code[pc]));
    if (items == 0 || items >= Tables.MAX_GUESSED_ITEMS || Instruction.c(code[pc]) != 0) {
      return items;
    }
    int end = Math.min(code.length, pc + MAX_CONSTRUCTOR_LENGTH);
    for (int at = pc + 1; at < end; at += function.widthAt(at)) {
      if (Instruction.opcode(code[at]) == Opcode.OP_SETLIST
          && Instruction.a(code[at]) == Instruction.a(code[pc])) {
        return Instruction.b(code[at]) == 0 ? items + 1 : items;
      }
    }
    return items;
  }
}
