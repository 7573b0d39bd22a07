package dev.jlua.vm.interpreter;

import static dev.jlua.vm.heap.Values.NIL;
import static dev.jlua.vm.interpreter.Decoder.extra;
import static dev.jlua.vm.interpreter.Decoder.ifFalse;
import static dev.jlua.vm.interpreter.Decoder.ifTrue;
import static dev.jlua.vm.interpreter.Lookups.FAILED;
import static java.lang.Double.doubleToRawLongBits;
import static java.lang.Double.longBitsToDouble;

import dev.jlua.vm.heap.Closures;
import dev.jlua.vm.heap.Frames;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.Proto;
import dev.jlua.vm.heap.TableSlots;
import dev.jlua.vm.heap.Threads;
import dev.jlua.vm.heap.Upvalues;
import dev.jlua.vm.heap.Values;

/**
 * The common case of each instruction, in one loop over {@linkplain Decoder decoded} code. A case
 * that succeeds continues; one that does not falls out of the switch to the {@link Stepper}, having
 * changed nothing.
 *
 * <p>It is one long method so that its state stays in registers. HotSpot compiles no method of more
 * than 8,000 bytes, and a test holds it to that. HotSpot also inlines no more than that in all. So
 * numbers are unboxed with {@code Double}'s intrinsics, which count for nothing, and all that is
 * long is called through a small method here, as {@link OutOfLine} explains.
 */
final class FastLoop {
  private final Vm vm;
  private final Heap heap;
  private final Interpreter interpreter;

  FastLoop(Vm vm, Interpreter interpreter) {
    this.vm = vm;
    this.heap = vm.heap;
    this.interpreter = interpreter;
  }

  /** Runs at least one instruction of the innermost frame, and returns when it needs help. */
  void run(LuaThread thread, int floor) {
    long[] stack = thread.stack;
    int base = Frames.base(stack[thread.frame]);
    int next = Frames.position(stack[thread.frame]);
    Proto proto = Closures.proto(heap, stack[base - 1]);
    long[] code = proto.code;
    while (true) {
      long word = code[next++];
      int a = base + Decoder.a(word);
      int b = Decoder.b(word);
      int c = Decoder.c(word);
      switch (Decoder.operation(word)) {
        case Decoder.UNDECODED -> {
          decode(proto, --next);
          continue;
        }
        case Decoder.MOVE -> {
          stack[a] = stack[base + b];
          continue;
        }
        case Decoder.LOAD_K -> {
          stack[a] = code[extra(word)];
          continue;
        }
        case Decoder.LOAD_BOOL -> {
          stack[a] = Values.bool(b == 0);
          next += extra(word);
          continue;
        }
        case Decoder.LOAD_NIL -> {
          clear(stack, a, base + b + 1);
          continue;
        }
        case Decoder.GET_UPVALUE -> {
          stack[a] = Upvalues.get(heap, Closures.upvalue(heap, stack[base - 1], b));
          continue;
        }
        case Decoder.SET_UPVALUE -> {
          Upvalues.set(heap, Closures.upvalue(heap, stack[base - 1], b), stack[a]);
          continue;
        }
        case Decoder.GET_GLOBAL -> {
          long globals = Closures.environment(heap, stack[base - 1]);
          long value = getField(proto, next, globals, code[Decoder.wide(word)], extra(word));
          if (value != FAILED) {
            stack[a] = value;
            continue;
          }
        }
        case Decoder.GET_FIELD -> {
          long value = getField(proto, next, stack[base + b], code[c], extra(word));
          if (value != FAILED) {
            stack[a] = value;
            continue;
          }
        }
        case Decoder.SELF, Decoder.SELF_HASHED -> {
          long object = stack[base + b];
          long value = getMethod(proto, next, object, code[c]);
          if (value != FAILED) {
            stack[a + 1] = object;
            stack[a] = value;
            continue;
          }
        }
        case Decoder.GET_HASHED -> {
          long value = getHashed(stack[base + b], code[c], extra(word));
          if (value != FAILED) {
            stack[a] = value;
            continue;
          }
        }
        case Decoder.GET_R -> {
          long value = get(proto, next, stack[base + b], stack[base + c]);
          if (value != FAILED) {
            stack[a] = value;
            continue;
          }
        }
        case Decoder.GET_K -> {
          long value = get(proto, next, stack[base + b], code[c]);
          if (value != FAILED) {
            stack[a] = value;
            continue;
          }
        }
        case Decoder.SET_FIELD_R, Decoder.SET_FIELD_K -> {
          long value = Decoder.operation(word) == Decoder.SET_FIELD_R ? stack[base + c] : code[c];
          if (setField(proto, base, next, stack[a], code[b], value, extra(word))) {
            continue;
          }
        }
        case Decoder.SET_HASHED_R, Decoder.SET_HASHED_K -> {
          long value = Decoder.operation(word) == Decoder.SET_HASHED_R ? stack[base + c] : code[c];
          if (setHashed(proto, base, next, stack[a], code[b], value)) {
            continue;
          }
        }
        case Decoder.SET -> {
          long key = (extra(word) & Decoder.B_IS_CONSTANT) == 0 ? stack[base + b] : code[b];
          long value = (extra(word) & Decoder.C_IS_CONSTANT) == 0 ? stack[base + c] : code[c];
          if (set(proto, base, next, stack[a], key, value)) {
            continue;
          }
        }
        case Decoder.ADD_RR -> {
          double result = longBitsToDouble(stack[base + b]) + longBitsToDouble(stack[base + c]);
          if (!Double.isNaN(result)) {
            stack[a] = doubleToRawLongBits(result);
            continue;
          }
        }
        case Decoder.ADD_RK -> {
          double result = longBitsToDouble(stack[base + b]) + longBitsToDouble(code[c]);
          if (!Double.isNaN(result)) {
            stack[a] = doubleToRawLongBits(result);
            continue;
          }
        }
        case Decoder.ADD_KR -> {
          double result = longBitsToDouble(code[b]) + longBitsToDouble(stack[base + c]);
          if (!Double.isNaN(result)) {
            stack[a] = doubleToRawLongBits(result);
            continue;
          }
        }
        case Decoder.SUB_RR -> {
          double result = longBitsToDouble(stack[base + b]) - longBitsToDouble(stack[base + c]);
          if (!Double.isNaN(result)) {
            stack[a] = doubleToRawLongBits(result);
            continue;
          }
        }
        case Decoder.SUB_RK -> {
          double result = longBitsToDouble(stack[base + b]) - longBitsToDouble(code[c]);
          if (!Double.isNaN(result)) {
            stack[a] = doubleToRawLongBits(result);
            continue;
          }
        }
        case Decoder.SUB_KR -> {
          double result = longBitsToDouble(code[b]) - longBitsToDouble(stack[base + c]);
          if (!Double.isNaN(result)) {
            stack[a] = doubleToRawLongBits(result);
            continue;
          }
        }
        case Decoder.MUL_RR -> {
          double result = longBitsToDouble(stack[base + b]) * longBitsToDouble(stack[base + c]);
          if (!Double.isNaN(result)) {
            stack[a] = doubleToRawLongBits(result);
            continue;
          }
        }
        case Decoder.MUL_RK -> {
          double result = longBitsToDouble(stack[base + b]) * longBitsToDouble(code[c]);
          if (!Double.isNaN(result)) {
            stack[a] = doubleToRawLongBits(result);
            continue;
          }
        }
        case Decoder.MUL_KR -> {
          double result = longBitsToDouble(code[b]) * longBitsToDouble(stack[base + c]);
          if (!Double.isNaN(result)) {
            stack[a] = doubleToRawLongBits(result);
            continue;
          }
        }
        case Decoder.DIV_RR -> {
          double result = longBitsToDouble(stack[base + b]) / longBitsToDouble(stack[base + c]);
          if (!Double.isNaN(result)) {
            stack[a] = doubleToRawLongBits(result);
            continue;
          }
        }
        case Decoder.DIV_RK -> {
          double result = longBitsToDouble(stack[base + b]) / longBitsToDouble(code[c]);
          if (!Double.isNaN(result)) {
            stack[a] = doubleToRawLongBits(result);
            continue;
          }
        }
        case Decoder.DIV_KR -> {
          double result = longBitsToDouble(code[b]) / longBitsToDouble(stack[base + c]);
          if (!Double.isNaN(result)) {
            stack[a] = doubleToRawLongBits(result);
            continue;
          }
        }
        case Decoder.MOD_RR -> {
          double result =
              Arithmetic.modulo(
                  longBitsToDouble(stack[base + b]), longBitsToDouble(stack[base + c]));
          if (!Double.isNaN(result)) {
            stack[a] = doubleToRawLongBits(result);
            continue;
          }
        }
        case Decoder.MOD_RK -> {
          double result =
              Arithmetic.modulo(longBitsToDouble(stack[base + b]), longBitsToDouble(code[c]));
          if (!Double.isNaN(result)) {
            stack[a] = doubleToRawLongBits(result);
            continue;
          }
        }

        case Decoder.NEGATE -> {
          long value = stack[base + b];
          if (Values.isNumber(value)) {
            stack[a] = doubleToRawLongBits(Arithmetic.negate(longBitsToDouble(value)));
            continue;
          }
        }
        case Decoder.NOT -> {
          stack[a] = Values.bool(!Values.isTruthy(stack[base + b]));
          continue;
        }
        case Decoder.LENGTH -> {
          int length = length(stack[base + b]);
          if (length >= 0) {
            stack[a] = doubleToRawLongBits(length);
            continue;
          }
        }
        case Decoder.JUMP -> {
          next += extra(word);
          continue;
        }
        case Decoder.LOOP -> {
          if (takeStep(vm, proto)) {
            next += extra(word);
            continue;
          }
        }
        case Decoder.EQ_BITS -> {
          if (stack[base + b] == code[c]) {
            next += ifTrue(word);
            continue;
          }
          next += ifFalse(word);
          continue;
        }
        case Decoder.EQ_RR, Decoder.EQ_RK -> {
          long right = Decoder.operation(word) == Decoder.EQ_RR ? stack[base + c] : code[c];
          long result = equal(stack[base + b], right);
          if (result == Values.TRUE) {
            next += ifTrue(word);
            continue;
          }
          if (result == Values.FALSE) {
            next += ifFalse(word);
            continue;
          }
        }
        case Decoder.LT_RR -> {
          double left = longBitsToDouble(stack[base + b]);
          double right = longBitsToDouble(stack[base + c]);
          if (left < right) {
            next += ifTrue(word);
            continue;
          }
          if (left >= right) {
            next += ifFalse(word);
            continue;
          }
        }
        case Decoder.LT_RK -> {
          double left = longBitsToDouble(stack[base + b]);
          double right = longBitsToDouble(code[c]);
          if (left < right) {
            next += ifTrue(word);
            continue;
          }
          if (left >= right) {
            next += ifFalse(word);
            continue;
          }
        }
        case Decoder.LT_KR -> {
          double left = longBitsToDouble(code[b]);
          double right = longBitsToDouble(stack[base + c]);
          if (left < right) {
            next += ifTrue(word);
            continue;
          }
          if (left >= right) {
            next += ifFalse(word);
            continue;
          }
        }
        case Decoder.LE_RR -> {
          double left = longBitsToDouble(stack[base + b]);
          double right = longBitsToDouble(stack[base + c]);
          if (left <= right) {
            next += ifTrue(word);
            continue;
          }
          if (left > right) {
            next += ifFalse(word);
            continue;
          }
        }
        case Decoder.LE_RK -> {
          double left = longBitsToDouble(stack[base + b]);
          double right = longBitsToDouble(code[c]);
          if (left <= right) {
            next += ifTrue(word);
            continue;
          }
          if (left > right) {
            next += ifFalse(word);
            continue;
          }
        }
        case Decoder.LE_KR -> {
          double left = longBitsToDouble(code[b]);
          double right = longBitsToDouble(stack[base + c]);
          if (left <= right) {
            next += ifTrue(word);
            continue;
          }
          if (left > right) {
            next += ifFalse(word);
            continue;
          }
        }

        case Decoder.TEST -> {
          if (Values.isTruthy(stack[a])) {
            next += ifTrue(word);
            continue;
          }
          next += ifFalse(word);
          continue;
        }
        case Decoder.TEST_SET -> {
          long value = stack[base + b];
          if (Values.isTruthy(value) == (c != 0)) {
            stack[a] = value;
            next += ifTrue(word);
            continue;
          }
          next++;
          continue;
        }
        case Decoder.CALL -> {
          long function = stack[a];
          int top = b == 0 ? thread.top : a + b;
          int frame = thread.frame;
          stack[frame] = Frames.word(base, next);
          if (Values.isClosure(function)) {
            Proto callee = Closures.proto(heap, function);
            if (fits(thread, callee, a + 1, frame - 1)) {
              base = a + 1;
              proto = callee;
              code = callee.code;
              next = callee.start;
              thread.frame = frame - 1;
              if (enter(stack, callee, base, top, frame - 1)) {
                continue;
              }
              return;
            }
          } else if (Values.isNative(function)) {
            thread.top = top;
            if (callNative(thread, proto, next, a, c - 1)) {
              continue;
            }
            return;
          }
        }
        case Decoder.TAIL_CALL -> {
          long function = stack[a];
          int top = b == 0 ? thread.top : a + b;
          int frame = thread.frame;
          if (Values.isClosure(function)) {
            Proto callee = Closures.proto(heap, function);
            if (!proto.isVararg
                && !thread.hasOpenUpvaluesFrom(base)
                && fits(thread, callee, base, frame)) {
              move(stack, a, base - 1, top - a);
              stack[frame + 1] = Frames.plusTailCall(stack[frame + 1]);
              proto = callee;
              code = callee.code;
              next = callee.start;
              if (enter(stack, callee, base, base - 1 + top - a, frame)) {
                continue;
              }
              return;
            }
          } else if (Values.isNative(function)) {
            stack[frame] = Frames.word(base, next);
            thread.top = top;
            if (callNative(thread, proto, next, a, Vm.ALL_RESULTS)) {
              continue;
            }
            return;
          }
        }
        case Decoder.RETURN -> {
          int frame = thread.frame + 1;
          int callerBase = Frames.base(stack[frame]);
          long caller = stack[callerBase - 1];
          if (stack.length - frame > floor && Values.isClosure(caller)) {
            Proto callerProto = Closures.proto(heap, caller);
            int callerNext = Frames.position(stack[frame]);
            long call = callerProto.code[callerNext - 1];
            if (Decoder.operation(call) == Decoder.CALL) {
              if (thread.hasOpenUpvaluesFrom(base)) {
                closeUpvalues(thread, base);
              }
              int count = b == 0 ? thread.top - a : b - 1;
              if (count == 1 && Decoder.c(call) == 2) {
                stack[callerBase + Decoder.a(call)] = stack[a];
              } else if (Decoder.c(call) != 1) {
                deliver(thread, callerProto, callerBase, callerNext, a, count);
              }
              thread.frame = frame;
              base = callerBase;
              proto = callerProto;
              code = callerProto.code;
              next = callerNext;
              continue;
            }
          }
        }
        case Decoder.FOR_PREPARE -> {
          double index = longBitsToDouble(stack[a]) - longBitsToDouble(stack[a + 2]);
          if (!Double.isNaN(index) && Values.isNumber(stack[a + 1])) {
            noteLoop(proto, next, stack, a);
            stack[a] = doubleToRawLongBits(index);
            next += extra(word);
            continue;
          }
        }
        case Decoder.FOR_LOOP -> {
          if (takeStep(vm, proto)) {
            double step = longBitsToDouble(stack[a + 2]);
            double index = longBitsToDouble(stack[a]) + step;
            double limit = longBitsToDouble(stack[a + 1]);
            if (step > 0 ? index <= limit : limit <= index) {
              stack[a] = doubleToRawLongBits(index);
              stack[a + 3] = doubleToRawLongBits(index);
              next += extra(word);
            }
            continue;
          }
        }
        case Decoder.FOR_EACH -> {
          long result = iterate(proto, next, stack, a, c);
          if (result != FAILED) {
            next += result == Values.TRUE ? 0 : 1;
            continue;
          }
        }
        case Decoder.CLOSURE -> {
          runLong(thread, proto, base, next);
          next += extra(word);
          continue;
        }
        case Decoder.SET_GLOBAL,
            Decoder.NEW_TABLE,
            Decoder.CLOSE,
            Decoder.CONCAT,
            Decoder.VARARG,
            Decoder.SET_LIST -> {
          if (runLong(thread, proto, base, next)) {
            continue;
          }
        }
        default -> {}
      }
      if (!stepInGeneral(thread, floor, proto, base, next)) {
        return;
      }
      stack = thread.stack;
      base = Frames.base(stack[thread.frame]);
      next = Frames.position(stack[thread.frame]);
      proto = Closures.proto(heap, stack[base - 1]);
      code = proto.code;
    }
  }

  private long getField(Proto proto, int next, long object, long key, int slot) {
    long value = TableSlots.field(heap, object, key, slot);
    return value != NIL ? value : SlowAccess.getField(heap, proto, next, object, key);
  }

  private long getMethod(Proto proto, int next, long object, long key) {
    return SlowAccess.getMethod(heap, proto, next, object, key);
  }

  private long getHashed(long object, long key, int hash) {
    return SlowAccess.getHashed(heap, object, key, hash);
  }

  private long get(Proto proto, int next, long object, long key) {
    int index = (int) longBitsToDouble(key);
    long value = index == longBitsToDouble(key) ? TableSlots.element(heap, object, index) : NIL;
    return value != NIL ? value : SlowAccess.get(heap, proto, next, object, key);
  }

  private boolean setField(
      Proto proto, int base, int next, long object, long key, long value, int slot) {
    return TableSlots.replaceField(heap, object, key, slot, value)
        || SlowAccess.setField(vm, proto, base, next, object, key, value);
  }

  private boolean setHashed(Proto proto, int base, int next, long object, long key, long value) {
    return SlowAccess.setHashed(vm, proto, base, next, object, key, value);
  }

  private boolean set(Proto proto, int base, int next, long object, long key, long value) {
    int index = (int) longBitsToDouble(key);
    return (index == longBitsToDouble(key) && TableSlots.storeElement(heap, object, index, value))
        || SlowAccess.set(vm, proto, base, next, object, key, value);
  }

  private long equal(long left, long right) {
    return left == right && !Values.isNumber(left)
        ? Values.TRUE
        : SlowAccess.equal(heap, left, right);
  }

  private int length(long value) {
    return SlowAccess.length(heap, value);
  }

  private long iterate(Proto proto, int next, long[] stack, int slot, int count) {
    return SlowAccess.iterate(heap, proto, next, stack, slot, count);
  }

  private static void noteLoop(Proto proto, int next, long[] stack, int slot) {
    SlowAccess.noteLoop(proto, next, stack, slot);
  }

  private static void decode(Proto proto, int position) {
    LongCases.decode(proto, position);
  }

  private boolean runLong(LuaThread thread, Proto proto, int base, int next) {
    return LongCases.run(vm, thread, proto, base, next);
  }

  private boolean callNative(LuaThread thread, Proto proto, int next, int slot, int wanted) {
    return LongCases.callNative(vm, thread, proto, next, slot, wanted);
  }

  private static void deliver(
      LuaThread thread, Proto caller, int base, int next, int first, int count) {
    LongCases.deliver(thread, caller, base, next, first, count);
  }

  private void closeUpvalues(LuaThread thread, int base) {
    LongCases.closeUpvalues(heap, thread, base);
  }

  private boolean stepInGeneral(LuaThread thread, int floor, Proto proto, int base, int next) {
    return LongCases.step(vm, thread, floor, proto, base, next);
  }

  /** Counts a step, unless a safepoint is due or the function is hot. */
  static boolean takeStep(Vm vm, Proto proto) {
    int fuel = vm.fuel - 1;
    int heat = proto.heat - 1;
    if ((fuel | heat) < 0) {
      return false;
    }
    vm.fuel = fuel;
    proto.heat = heat;
    return true;
  }

  private static boolean fits(LuaThread thread, Proto callee, int base, int frame) {
    return !callee.isVararg
        && base + callee.registerCount + Threads.MARGIN < frame
        && thread.stack.length - frame <= thread.maxDepth;
  }

  /** Readies a new frame whose arguments end at {@code top}; false if it needs the interpreter. */
  private boolean enter(long[] stack, Proto callee, int base, int top, int frame) {
    // Four stores, which the margin has room for, spare most calls a mispredicted loop.
    int first = Math.min(top, base + callee.parameterCount);
    stack[first + 3] = NIL;
    stack[first + 2] = NIL;
    stack[first + 1] = NIL;
    stack[first] = NIL;
    clear(stack, first + 4, base + callee.registerCount);
    if (takeStep(vm, callee)) {
      return true;
    }
    stack[frame] = Frames.word(base, callee.start);
    interpreter.event = Interpreter.FUNCTION_ENTERED;
    return false;
  }

  private static void clear(long[] stack, int from, int to) {
    // A long counter keeps HotSpot from unrolling, which costs more than these few stores.
    for (long slot = from; slot < to; slot++) {
      stack[(int) slot] = NIL;
    }
  }

  private static void move(long[] stack, int from, int to, int count) {
    for (long index = 0; index < count; index++) {
      stack[to + (int) index] = stack[from + (int) index];
    }
  }
}
