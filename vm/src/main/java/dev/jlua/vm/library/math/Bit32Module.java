package dev.jlua.vm.library.math;

import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.library.support.ArgumentCheck;
import dev.jlua.vm.library.support.FieldAccess;
import dev.jlua.vm.library.support.Library;
import dev.jlua.vm.library.support.ResultPusher;

/** The {@code bit32} module: Lua 5.2's operations on unsigned 32-bit numbers. It sets no global. */
public final class Bit32Module extends Library {
  private static final int ARSHIFT = 0;
  private static final int BAND = 1;
  private static final int BNOT = 2;
  private static final int BOR = 3;
  private static final int BXOR = 4;
  private static final int BTEST = 5;
  private static final int EXTRACT = 6;
  private static final int LROTATE = 7;
  private static final int LSHIFT = 8;
  private static final int REPLACE = 9;
  private static final int RROTATE = 10;
  private static final int RSHIFT = 11;

  private static final String[] NAMES = {
    "arshift", "band", "bnot", "bor", "bxor", "btest", "extract", "lrotate", "lshift", "replace",
    "rrotate", "rshift"
  };

  public Bit32Module() {
    super("bit32", NAMES);
  }

  @Override
  public void open(Vm vm) {
    defineAll(vm, FieldAccess.pushTable(vm, 0, NAMES.length), 0, NAMES.length);
  }

  @Override
  public int call(Vm vm, int id) {
    if (id == BTEST) {
      return ResultPusher.bool(vm, combine(vm, BAND) != 0);
    }
    int result =
        switch (id) {
          case ARSHIFT -> shiftKeepingSign(BitModule.bits(vm, 1), ArgumentCheck.wide(vm, 2));
          case BAND, BOR, BXOR -> combine(vm, id);
          case BNOT -> ~BitModule.bits(vm, 1);
          case EXTRACT -> extract(vm);
          case REPLACE -> replace(vm);
          case LROTATE, RROTATE, LSHIFT, RSHIFT -> move(vm, id);
          default -> throw unknown(id);
        };
    return ResultPusher.number(vm, (double) Integer.toUnsignedLong(result));
  }

  private static int combine(Vm vm, int id) {
    int result = id == BAND ? -1 : 0;
    for (int position = 1; position <= vm.argumentCount(); position++) {
      int x = BitModule.bits(vm, position);
      result = id == BAND ? result & x : id == BOR ? result | x : result ^ x;
    }
    return result;
  }

  /** Shifts or rotates. The distance is checked first, as in the C module. */
  private static int move(Vm vm, int id) {
    long distance = ArgumentCheck.wide(vm, 2);
    int x = BitModule.bits(vm, 1);
    long leftwards = id == LSHIFT || id == LROTATE ? distance : -distance;
    return id == LSHIFT || id == RSHIFT
        ? shift(x, leftwards)
        : Integer.rotateLeft(x, (int) leftwards);
  }

  private static int shift(int x, long leftwards) {
    if (leftwards <= -Integer.SIZE || leftwards >= Integer.SIZE) {
      return 0;
    }
    return leftwards < 0 ? x >>> (int) -leftwards : x << (int) leftwards;
  }

  private static int shiftKeepingSign(int x, long rightwards) {
    return rightwards < 0
        ? shift(x, -rightwards)
        : x >> (int) Math.min(rightwards, Integer.SIZE - 1);
  }

  private static int extract(Vm vm) {
    int x = BitModule.bits(vm, 1);
    int mask = fieldMask(vm, 2);
    return (x & mask) >>> Integer.numberOfTrailingZeros(mask);
  }

  private static int replace(Vm vm) {
    int x = BitModule.bits(vm, 1);
    int field = BitModule.bits(vm, 2);
    int mask = fieldMask(vm, 3);
    return (x & ~mask) | ((field << Integer.numberOfTrailingZeros(mask)) & mask);
  }

  /** The bits that two arguments, the lowest bit and the width, describe. */
  private static int fieldMask(Vm vm, int position) {
    long lowest = ArgumentCheck.wide(vm, position);
    long width = ArgumentCheck.wide(vm, position + 1, 1);
    ArgumentCheck.require(vm, lowest >= 0, position, "field cannot be negative");
    ArgumentCheck.require(vm, width > 0, position + 1, "width must be positive");
    if (lowest > Integer.SIZE - width) {
      throw vm.error("trying to access non-existent bits");
    }
    return (-1 >>> (Integer.SIZE - (int) width)) << (int) lowest;
  }
}
