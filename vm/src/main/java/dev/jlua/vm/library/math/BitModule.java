package dev.jlua.vm.library.math;

import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.interpreter.operation.Arithmetic;
import dev.jlua.vm.library.support.ArgumentCheck;
import dev.jlua.vm.library.support.Library;
import dev.jlua.vm.library.support.ResultPusher;

/** The {@code bit} module: LuaBitOp's operations on signed 32-bit numbers. */
public final class BitModule extends Library {
  private static final int TOBIT = 0;
  private static final int BNOT = 1;
  private static final int BAND = 2;
  private static final int BOR = 3;
  private static final int BXOR = 4;
  private static final int LSHIFT = 5;
  private static final int RSHIFT = 6;
  private static final int ARSHIFT = 7;
  private static final int ROL = 8;
  private static final int ROR = 9;
  private static final int BSWAP = 10;
  private static final int TOHEX = 11;

  private static final String[] NAMES = {
    "tobit", "bnot", "band", "bor", "bxor", "lshift", "rshift", "arshift", "rol", "ror", "bswap",
    "tohex"
  };

  public BitModule() {
    super("bit", NAMES);
  }

  /** An argument as 32 bits, rounded to even and wrapped around. */
  static int bits(Vm vm, int position) {
    return Arithmetic.toBits(ArgumentCheck.number(vm, position));
  }

  @Override
  public void open(Vm vm) {
    openTable(vm, NAMES.length);
  }

  @Override
  public int call(Vm vm, int id) {
    int x = bits(vm, 1);
    if (id == TOHEX) {
      return toHexadecimal(vm, x);
    }
    int result =
        switch (id) {
          case BNOT -> ~x;
          case BAND, BOR, BXOR -> combine(vm, id, x);
          case LSHIFT -> x << bits(vm, 2);
          case RSHIFT -> x >>> bits(vm, 2);
          case ARSHIFT -> x >> bits(vm, 2);
          case ROL -> Integer.rotateLeft(x, bits(vm, 2));
          case ROR -> Integer.rotateRight(x, bits(vm, 2));
          case BSWAP -> Integer.reverseBytes(x);
          case TOBIT -> x;
          default -> throw unknown(id);
        };
    return ResultPusher.number(vm, result);
  }

  private static int combine(Vm vm, int id, int first) {
    int result = first;
    for (int position = vm.argumentCount(); position > 1; position--) {
      int x = bits(vm, position);
      result = id == BAND ? result & x : id == BOR ? result | x : result ^ x;
    }
    return result;
  }

  private static int toHexadecimal(Vm vm, int x) {
    long wanted = vm.argumentCount() < 2 ? 8 : bits(vm, 2);
    String digits = wanted < 0 ? "0123456789ABCDEF" : "0123456789abcdef";
    int start = vm.buffer.size();
    for (int place = (int) Math.min(Math.abs(wanted), 8) - 1; place >= 0; place--) {
      vm.buffer.append(digits.charAt((x >>> (4 * place)) & 0xf));
    }
    return ResultPusher.value(vm, vm.buffer.finish(start));
  }
}
