package dev.jlua.compiler.codegen;

import dev.jlua.chunk.Constant;
import dev.jlua.chunk.Instruction;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One function's constants, in order of first use.
 *
 * <p>A symbol remembers its own index, so a string needs no lookup. An inner function borrows that
 * memory and puts it back when it is finished.
 */
final class ConstantPool {
  private static final int BYTES_PER_CONSTANT = 48;
  private static final int BYTES_PER_LOOKUP_ENTRY = 80;

  private record Borrowed(Symbol symbol, @Nullable ConstantPool pool, int index) {}

  private final SourceCursor cursor;
  private final MemoryBudget budget;
  private final List<Constant> constants = new ArrayList<>();
  private final List<Borrowed> borrowed = new ArrayList<>();
  private final Map<Long, Integer> numbers = new HashMap<>();
  private int nilIndex = -1;
  private int falseIndex = -1;
  private int trueIndex = -1;

  ConstantPool(SourceCursor cursor, MemoryBudget budget) {
    this.cursor = cursor;
    this.budget = budget;
  }

  int size() {
    return constants.size();
  }

  int string(Symbol symbol) {
    if (symbol.pool != this) {
      borrowed.add(new Borrowed(symbol, symbol.pool, symbol.indexInPool));
      symbol.indexInPool = add(symbol.constant);
      symbol.pool = this;
    }
    return symbol.indexInPool;
  }

  /** As in luac, 0 and -0 are one constant, with the sign of whichever came first. */
  int number(Constant number) {
    Long key =
        number.isInteger() ? number.integer() : Double.doubleToRawLongBits(number.number() + 0.0);
    Integer index = numbers.get(key);
    if (index == null) {
      index = add(number);
      numbers.put(key, index);
    }
    return index;
  }

  int nil() {
    nilIndex = nilIndex < 0 ? add(Constant.NIL) : nilIndex;
    return nilIndex;
  }

  int bool(boolean value) {
    if (value) {
      trueIndex = trueIndex < 0 ? add(Constant.TRUE) : trueIndex;
      return trueIndex;
    }
    falseIndex = falseIndex < 0 ? add(Constant.FALSE) : falseIndex;
    return falseIndex;
  }

  Constant[] finish() {
    for (Borrowed loan : borrowed) {
      loan.symbol.pool = loan.pool;
      loan.symbol.indexInPool = loan.index;
    }
    budget.refund((long) BYTES_PER_LOOKUP_ENTRY * constants.size());
    return constants.toArray(new Constant[0]);
  }

  private int add(Constant constant) {
    if (constants.size() == Instruction.MAX_BX) {
      throw cursor.errorWithoutPlace("constant table overflow");
    }
    budget.charge(BYTES_PER_CONSTANT + BYTES_PER_LOOKUP_ENTRY);
    constants.add(constant);
    return constants.size() - 1;
  }
}
