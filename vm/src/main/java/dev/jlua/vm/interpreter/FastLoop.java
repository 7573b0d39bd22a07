package dev.jlua.vm.interpreter;

import static dev.jlua.vm.heap.value.Values.NIL;
import static dev.jlua.vm.interpreter.decode.Decoder.a;
import static dev.jlua.vm.interpreter.decode.Decoder.b;
import static dev.jlua.vm.interpreter.decode.Decoder.c;
import static dev.jlua.vm.interpreter.decode.Decoder.extra;
import static dev.jlua.vm.interpreter.decode.Decoder.ifFalse;
import static dev.jlua.vm.interpreter.decode.Decoder.ifTrue;
import static dev.jlua.vm.interpreter.operation.Lookups.FAILED;
import static java.lang.Double.doubleToRawLongBits;
import static java.lang.Double.longBitsToDouble;

import dev.jlua.chunk.source.SourceCompiler;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.Proto;
import dev.jlua.vm.heap.function.Closures;
import dev.jlua.vm.heap.function.Threads;
import dev.jlua.vm.heap.function.Upvalues;
import dev.jlua.vm.heap.table.SlotAccess;
import dev.jlua.vm.heap.value.Frames;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.decode.Decoder;
import dev.jlua.vm.interpreter.operation.Arithmetic;

/**
 * The common case of each instruction, in one loop over {@linkplain Decoder decoded} code. A case
 * that succeeds continues; one that does not falls out of the switch to the {@link Stepper}, having
 * changed nothing.
 *
 * <p>It is one long method so that its state stays in registers. HotSpot compiles no method of more
 * than 8,000 bytes, and a test holds it to that. HotSpot also inlines no more than that in all. So
 * numbers are unboxed with {@code Double}'s intrinsics, which count for nothing, and all that is
 * long is called through a small method here, as {@link dev.jlua.vm.heap.HeapSlowPaths} explains.
 *
 * <p>Each case takes its operands from its {@code own} copy of the word. HotSpot computes whatever
 * two cases have in common before the switch, which came to a hundred instructions each time round.
 * That is also why calls and returns share a case, as do the two kinds of loop.
 */
final class FastLoop {
  private FastLoop() {}

  /** Runs at least one instruction of the innermost frame, and returns when it needs help. */
  static void run(Vm vm, LuaThread thread, int floor) {
    Heap heap = vm.heap;
    long[] stack = thread.stack;
    int base = Frames.base(stack[thread.frame]);
    int next = Frames.position(stack[thread.frame]);
    Proto proto = Closures.proto(heap, stack[base - 1]);
    long[] code = proto.decoded;
    boolean counts = thread.hook != null;
    while (true) {
      long word = code[next++];
      if (counts && word != Decoder.UNDECODED && !countForHook(thread, proto, base, next)) {
        return;
      }
      switch (Decoder.operation(word)) {
        case Decoder.UNDECODED -> {
          decode(proto, --next);
          continue;
        }
        case Decoder.MOVE -> {
          long own = word - Decoder.MOVE;
          stack[base + a(own)] = stack[base + b(own)];
          continue;
        }
        case Decoder.LOAD_K -> {
          long own = word - Decoder.LOAD_K;
          stack[base + a(own)] = proto.constants[extra(own)];
          continue;
        }
        case Decoder.LOAD_BOOL -> {
          long own = word - Decoder.LOAD_BOOL;
          stack[base + a(own)] = Values.bool(b(own) == 0);
          next += extra(own);
          continue;
        }
        case Decoder.LOAD_NIL -> {
          long own = word - Decoder.LOAD_NIL;
          clear(stack, base + a(own), base + b(own) + 1);
          continue;
        }
        case Decoder.GET_UPVALUE -> {
          long own = word - Decoder.GET_UPVALUE;
          stack[base + a(own)] =
              Upvalues.get(heap, Closures.upvalue(heap, stack[base - 1], b(own)));
          continue;
        }
        case Decoder.SET_UPVALUE -> {
          long own = word - Decoder.SET_UPVALUE;
          Upvalues.set(heap, Closures.upvalue(heap, stack[base - 1], b(own)), stack[base + a(own)]);
          continue;
        }
        case Decoder.GET_GLOBAL -> {
          long own = word - Decoder.GET_GLOBAL;
          long globals = Closures.environment(heap, stack[base - 1]);
          long value =
              getField(heap, proto, next, globals, proto.constants[Decoder.wide(own)], extra(own));
          if (value != FAILED) {
            stack[base + a(own)] = value;
            continue;
          }
        }
        case Decoder.GET_FIELD -> {
          long own = word - Decoder.GET_FIELD;
          long value =
              getField(
                  heap, proto, next, stack[base + b(own)], proto.constants[c(own)], extra(own));
          if (value != FAILED) {
            stack[base + a(own)] = value;
            continue;
          }
        }
        case Decoder.SELF, Decoder.SELF_HASHED -> {
          long own = word - Decoder.SELF;
          int a = base + a(own);
          long object = stack[base + b(own)];
          long value = getMethod(heap, proto, next, object, proto.constants[c(own)]);
          if (value != FAILED) {
            stack[a + 1] = object;
            stack[a] = value;
            continue;
          }
        }
        case Decoder.GET_HASHED -> {
          long own = word - Decoder.GET_HASHED;
          long value = getHashed(heap, stack[base + b(own)], proto.constants[c(own)], extra(own));
          if (value != FAILED) {
            stack[base + a(own)] = value;
            continue;
          }
        }
        case Decoder.GET_R -> {
          long own = word - Decoder.GET_R;
          long value = get(heap, proto, next, stack[base + b(own)], stack[base + c(own)]);
          if (value != FAILED) {
            stack[base + a(own)] = value;
            continue;
          }
        }
        case Decoder.GET_K -> {
          long own = word - Decoder.GET_K;
          long value = get(heap, proto, next, stack[base + b(own)], proto.constants[c(own)]);
          if (value != FAILED) {
            stack[base + a(own)] = value;
            continue;
          }
        }
        case Decoder.SET_FIELD_R, Decoder.SET_FIELD_K -> {
          long own = word - Decoder.SET_FIELD_R;
          long value =
              Decoder.operation(word) == Decoder.SET_FIELD_R
                  ? stack[base + c(own)]
                  : proto.constants[c(own)];
          if (setField(
              vm,
              heap,
              proto,
              base,
              next,
              stack[base + a(own)],
              proto.constants[b(own)],
              value,
              extra(own))) {
            continue;
          }
        }
        case Decoder.SET_HASHED_R, Decoder.SET_HASHED_K -> {
          long own = word - Decoder.SET_HASHED_R;
          long value =
              Decoder.operation(word) == Decoder.SET_HASHED_R
                  ? stack[base + c(own)]
                  : proto.constants[c(own)];
          if (setHashed(
              vm,
              proto,
              base,
              next,
              stack[base + a(own)],
              proto.constants[b(own)],
              extra(own),
              value)) {
            continue;
          }
        }
        case Decoder.SET -> {
          long own = word - Decoder.SET;
          long key =
              (extra(own) & Decoder.B_IS_CONSTANT) == 0
                  ? stack[base + b(own)]
                  : proto.constants[b(own)];
          long value =
              (extra(own) & Decoder.C_IS_CONSTANT) == 0
                  ? stack[base + c(own)]
                  : proto.constants[c(own)];
          if (set(vm, heap, proto, base, next, stack[base + a(own)], key, value)) {
            continue;
          }
        }
        case Decoder.ADD_RR -> {
          long own = word - Decoder.ADD_RR;
          double result =
              longBitsToDouble(stack[base + b(own)]) + longBitsToDouble(stack[base + c(own)]);
          if (!Double.isNaN(result)) {
            stack[base + a(own)] = doubleToRawLongBits(result);
            continue;
          }
        }
        case Decoder.ADD_RK -> {
          long own = word - Decoder.ADD_RK;
          double result =
              longBitsToDouble(stack[base + b(own)]) + longBitsToDouble(proto.constants[c(own)]);
          if (!Double.isNaN(result)) {
            stack[base + a(own)] = doubleToRawLongBits(result);
            continue;
          }
        }
        case Decoder.ADD_KR -> {
          long own = word - Decoder.ADD_KR;
          double result =
              longBitsToDouble(proto.constants[b(own)]) + longBitsToDouble(stack[base + c(own)]);
          if (!Double.isNaN(result)) {
            stack[base + a(own)] = doubleToRawLongBits(result);
            continue;
          }
        }
        case Decoder.SUB_RR -> {
          long own = word - Decoder.SUB_RR;
          double result =
              longBitsToDouble(stack[base + b(own)]) - longBitsToDouble(stack[base + c(own)]);
          if (!Double.isNaN(result)) {
            stack[base + a(own)] = doubleToRawLongBits(result);
            continue;
          }
        }
        case Decoder.SUB_RK -> {
          long own = word - Decoder.SUB_RK;
          double result =
              longBitsToDouble(stack[base + b(own)]) - longBitsToDouble(proto.constants[c(own)]);
          if (!Double.isNaN(result)) {
            stack[base + a(own)] = doubleToRawLongBits(result);
            continue;
          }
        }
        case Decoder.SUB_KR -> {
          long own = word - Decoder.SUB_KR;
          double result =
              longBitsToDouble(proto.constants[b(own)]) - longBitsToDouble(stack[base + c(own)]);
          if (!Double.isNaN(result)) {
            stack[base + a(own)] = doubleToRawLongBits(result);
            continue;
          }
        }
        case Decoder.MUL_RR -> {
          long own = word - Decoder.MUL_RR;
          double result =
              longBitsToDouble(stack[base + b(own)]) * longBitsToDouble(stack[base + c(own)]);
          if (!Double.isNaN(result)) {
            stack[base + a(own)] = doubleToRawLongBits(result);
            continue;
          }
        }
        case Decoder.MUL_RK -> {
          long own = word - Decoder.MUL_RK;
          double result =
              longBitsToDouble(stack[base + b(own)]) * longBitsToDouble(proto.constants[c(own)]);
          if (!Double.isNaN(result)) {
            stack[base + a(own)] = doubleToRawLongBits(result);
            continue;
          }
        }
        case Decoder.MUL_KR -> {
          long own = word - Decoder.MUL_KR;
          double result =
              longBitsToDouble(proto.constants[b(own)]) * longBitsToDouble(stack[base + c(own)]);
          if (!Double.isNaN(result)) {
            stack[base + a(own)] = doubleToRawLongBits(result);
            continue;
          }
        }
        case Decoder.DIV_RR -> {
          long own = word - Decoder.DIV_RR;
          double result =
              longBitsToDouble(stack[base + b(own)]) / longBitsToDouble(stack[base + c(own)]);
          if (!Double.isNaN(result)) {
            stack[base + a(own)] = doubleToRawLongBits(result);
            continue;
          }
        }
        case Decoder.DIV_RK -> {
          long own = word - Decoder.DIV_RK;
          double result =
              longBitsToDouble(stack[base + b(own)]) / longBitsToDouble(proto.constants[c(own)]);
          if (!Double.isNaN(result)) {
            stack[base + a(own)] = doubleToRawLongBits(result);
            continue;
          }
        }
        case Decoder.DIV_KR -> {
          long own = word - Decoder.DIV_KR;
          double result =
              longBitsToDouble(proto.constants[b(own)]) / longBitsToDouble(stack[base + c(own)]);
          if (!Double.isNaN(result)) {
            stack[base + a(own)] = doubleToRawLongBits(result);
            continue;
          }
        }
        case Decoder.MOD_RR -> {
          long own = word - Decoder.MOD_RR;
          double result =
              Arithmetic.modulo(
                  longBitsToDouble(stack[base + b(own)]), longBitsToDouble(stack[base + c(own)]));
          if (!Double.isNaN(result)) {
            stack[base + a(own)] = doubleToRawLongBits(result);
            continue;
          }
        }
        case Decoder.MOD_RK -> {
          long own = word - Decoder.MOD_RK;
          double result =
              Arithmetic.modulo(
                  longBitsToDouble(stack[base + b(own)]),
                  longBitsToDouble(proto.constants[c(own)]));
          if (!Double.isNaN(result)) {
            stack[base + a(own)] = doubleToRawLongBits(result);
            continue;
          }
        }

        case Decoder.NEGATE -> {
          long own = word - Decoder.NEGATE;
          long value = stack[base + b(own)];
          if (Values.isNumber(value)) {
            stack[base + a(own)] = doubleToRawLongBits(Arithmetic.negate(longBitsToDouble(value)));
            continue;
          }
        }
        case Decoder.NOT -> {
          long own = word - Decoder.NOT;
          stack[base + a(own)] = Values.bool(!Values.isTruthy(stack[base + b(own)]));
          continue;
        }
        case Decoder.LENGTH -> {
          long own = word - Decoder.LENGTH;
          int length = length(heap, stack[base + b(own)]);
          if (length >= 0) {
            stack[base + a(own)] = doubleToRawLongBits(length);
            continue;
          }
        }
        case Decoder.JUMP -> {
          long own = word - Decoder.JUMP;
          next += extra(own);
          continue;
        }
        case Decoder.EQ_BITS -> {
          long own = word - Decoder.EQ_BITS;
          if (stack[base + b(own)] == proto.constants[c(own)]) {
            next += ifTrue(own);
            continue;
          }
          next += ifFalse(own);
          continue;
        }
        case Decoder.EQ_RR, Decoder.EQ_RK -> {
          long own = word - Decoder.EQ_RR;
          long right =
              Decoder.operation(word) == Decoder.EQ_RR
                  ? stack[base + c(own)]
                  : proto.constants[c(own)];
          long result = equal(heap, stack[base + b(own)], right);
          if (result == Values.TRUE) {
            next += ifTrue(own);
            continue;
          }
          if (result == Values.FALSE) {
            next += ifFalse(own);
            continue;
          }
        }
        case Decoder.LT_RR -> {
          long own = word - Decoder.LT_RR;
          double left = longBitsToDouble(stack[base + b(own)]);
          double right = longBitsToDouble(stack[base + c(own)]);
          if (left < right) {
            next += ifTrue(own);
            continue;
          }
          if (left >= right) {
            next += ifFalse(own);
            continue;
          }
        }
        case Decoder.LT_RK -> {
          long own = word - Decoder.LT_RK;
          double left = longBitsToDouble(stack[base + b(own)]);
          double right = longBitsToDouble(proto.constants[c(own)]);
          if (left < right) {
            next += ifTrue(own);
            continue;
          }
          if (left >= right) {
            next += ifFalse(own);
            continue;
          }
        }
        case Decoder.LT_KR -> {
          long own = word - Decoder.LT_KR;
          double left = longBitsToDouble(proto.constants[b(own)]);
          double right = longBitsToDouble(stack[base + c(own)]);
          if (left < right) {
            next += ifTrue(own);
            continue;
          }
          if (left >= right) {
            next += ifFalse(own);
            continue;
          }
        }
        case Decoder.LE_RR -> {
          long own = word - Decoder.LE_RR;
          double left = longBitsToDouble(stack[base + b(own)]);
          double right = longBitsToDouble(stack[base + c(own)]);
          if (left <= right) {
            next += ifTrue(own);
            continue;
          }
          if (left > right) {
            next += ifFalse(own);
            continue;
          }
        }
        case Decoder.LE_RK -> {
          long own = word - Decoder.LE_RK;
          double left = longBitsToDouble(stack[base + b(own)]);
          double right = longBitsToDouble(proto.constants[c(own)]);
          if (left <= right) {
            next += ifTrue(own);
            continue;
          }
          if (left > right) {
            next += ifFalse(own);
            continue;
          }
        }
        case Decoder.LE_KR -> {
          long own = word - Decoder.LE_KR;
          double left = longBitsToDouble(proto.constants[b(own)]);
          double right = longBitsToDouble(stack[base + c(own)]);
          if (left <= right) {
            next += ifTrue(own);
            continue;
          }
          if (left > right) {
            next += ifFalse(own);
            continue;
          }
        }

        case Decoder.TEST -> {
          long own = word - Decoder.TEST;
          if (Values.isTruthy(stack[base + a(own)])) {
            next += ifTrue(own);
            continue;
          }
          next += ifFalse(own);
          continue;
        }
        case Decoder.TEST_SET -> {
          long own = word - Decoder.TEST_SET;
          long value = stack[base + b(own)];
          if (Values.isTruthy(value) == (c(own) != 0)) {
            stack[base + a(own)] = value;
            next += ifTrue(own);
            continue;
          }
          next++;
          continue;
        }
        case Decoder.CALL, Decoder.TAIL_CALL, Decoder.RETURN, Decoder.FOR_EACH -> {
          long own = word - Decoder.CALL;
          int a = base + a(own);
          int frame = thread.frame;
          if (Decoder.operation(word) == Decoder.RETURN) {
            int callerBase = Frames.base(stack[frame + 1]);
            long caller = stack[callerBase - 1];
            if (stack.length - frame - 1 > floor && Values.isClosure(caller)) {
              Proto callerProto = Closures.proto(heap, caller);
              int callerNext = Frames.position(stack[frame + 1]);
              long call = callerProto.decoded[callerNext - 1];
              boolean isIterator = Decoder.operation(call) == Decoder.FOR_EACH;
              if (isIterator || Decoder.operation(call) == Decoder.CALL) {
                if (thread.hasOpenUpvaluesFrom(base)) {
                  closeUpvalues(heap, thread, base);
                }
                int count = b(own) == 0 ? thread.top - a : b(own) - 1;
                if (isIterator) {
                  callerNext += endIteration(vm, thread, callerBase, call, a, count);
                } else if (count == 1 && c(call) == 2) {
                  stack[callerBase + a(call)] = stack[a];
                } else if (c(call) != 1) {
                  deliver(thread, callerProto, callerBase, callerNext, a, count);
                }
                thread.frame = frame + 1;
                base = callerBase;
                proto = callerProto;
                code = callerProto.decoded;
                next = callerNext;
                continue;
              }
            }
            break;
          }
          boolean isTail = Decoder.operation(word) == Decoder.TAIL_CALL;
          long function = stack[a];
          int top = b(own) == 0 ? thread.top : a + b(own);
          stack[frame] = Frames.word(base, next);
          if (Decoder.operation(word) == Decoder.FOR_EACH) {
            if (!Values.isClosure(function)) {
              long result = iterate(heap, proto, next, stack, a, c(own));
              if (result == FAILED) {
                break;
              }
              next += result == Values.TRUE ? 0 : 1;
              continue;
            }
            if (!startIteration(vm, thread, a)) {
              break;
            }
            a += 3;
            top = a + 3;
          }
          if (Values.isClosure(function)) {
            Proto callee = Closures.proto(heap, function);
            if (!isTail && fits(thread, callee, a + 1, frame - 1)) {
              base = a + 1;
              thread.frame = --frame;
            } else if (isTail && replaceFrame(thread, proto, callee, base, a, top)) {
              top += base - 1 - a;
            } else {
              break;
            }
            proto = callee;
            code = callee.decoded;
            next = 0;
            if (enter(vm, stack, callee, base, top, frame)) {
              continue;
            }
            return;
          }
          if (Values.isNative(function)) {
            thread.top = top;
            if (callNative(vm, thread, proto, next, a, isTail ? Vm.ALL_RESULTS : c(own) - 1)) {
              continue;
            }
            return;
          }
        }
        case Decoder.FOR_PREPARE -> {
          long own = word - Decoder.FOR_PREPARE;
          int a = base + a(own);
          double index = longBitsToDouble(stack[a]) - longBitsToDouble(stack[a + 2]);
          if (!Double.isNaN(index) && Values.isNumber(stack[a + 1])) {
            noteLoop(proto, next, stack, a);
            stack[a] = doubleToRawLongBits(index);
            next += extra(own);
            continue;
          }
        }
        case Decoder.LOOP, Decoder.FOR_LOOP -> {
          long own = word - Decoder.LOOP;
          if (!takeStep(vm, proto)) {
            break;
          }
          if (Decoder.operation(word) == Decoder.FOR_LOOP) {
            int a = base + a(own);
            double step = longBitsToDouble(stack[a + 2]);
            double index = longBitsToDouble(stack[a]) + step;
            double limit = longBitsToDouble(stack[a + 1]);
            if (!(step > 0 ? index <= limit : limit <= index)) {
              continue;
            }
            stack[a] = doubleToRawLongBits(index);
            stack[a + 3] = doubleToRawLongBits(index);
          }
          next += extra(own);
          continue;
        }
        case Decoder.CLOSURE -> {
          long own = word - Decoder.CLOSURE;
          if (runLong(vm, thread, proto, base, next)) {
            next += extra(own);
            continue;
          }
        }
        case Decoder.SET_GLOBAL,
            Decoder.NEW_TABLE,
            Decoder.CLOSE,
            Decoder.CONCAT,
            Decoder.VARARG,
            Decoder.SET_LIST -> {
          if (runLong(vm, thread, proto, base, next)) {
            continue;
          }
        }
        default -> {}
      }
      if (!stepInGeneral(vm, thread, floor, proto, base, next)) {
        return;
      }
      stack = thread.stack;
      base = Frames.base(stack[thread.frame]);
      next = Frames.position(stack[thread.frame]);
      proto = Closures.proto(heap, stack[base - 1]);
      code = proto.decoded;
    }
  }

  private static long getField(Heap heap, Proto proto, int next, long object, long key, int slot) {
    long value = SlotAccess.field(heap, object, key, slot);
    return value != NIL ? value : SlowAccess.getField(heap, proto, next, object, key);
  }

  private static long getMethod(Heap heap, Proto proto, int next, long object, long key) {
    return SlowAccess.getMethod(heap, proto, next, object, key);
  }

  private static long getHashed(Heap heap, long object, long key, int hash) {
    return SlowAccess.getHashed(heap, object, key, hash);
  }

  private static long get(Heap heap, Proto proto, int next, long object, long key) {
    int index = (int) longBitsToDouble(key);
    long value = index == longBitsToDouble(key) ? SlotAccess.element(heap, object, index) : NIL;
    return value != NIL ? value : SlowAccess.get(heap, proto, next, object, key);
  }

  private static boolean setField(
      Vm vm,
      Heap heap,
      Proto proto,
      int base,
      int next,
      long object,
      long key,
      long value,
      int slot) {
    return SlotAccess.replaceField(heap, object, key, slot, value)
        || SlowAccess.setField(vm, proto, base, next, object, key, value);
  }

  private static boolean setHashed(
      Vm vm, Proto proto, int base, int next, long object, long key, int hash, long value) {
    return SlowAccess.setHashed(vm, proto, base, next, object, key, hash, value);
  }

  private static boolean set(
      Vm vm, Heap heap, Proto proto, int base, int next, long object, long key, long value) {
    int index = (int) longBitsToDouble(key);
    return (index == longBitsToDouble(key) && SlotAccess.storeElement(heap, object, index, value))
        || SlowAccess.set(vm, proto, base, next, object, key, value);
  }

  private static long equal(Heap heap, long left, long right) {
    return left == right && !Values.isNumber(left)
        ? Values.TRUE
        : SlowAccess.equal(heap, left, right);
  }

  private static int length(Heap heap, long value) {
    return SlowAccess.length(heap, value);
  }

  private static long iterate(Heap heap, Proto proto, int next, long[] stack, int slot, int count) {
    return SlowAccess.iterate(heap, proto, next, stack, slot, count);
  }

  private static void noteLoop(Proto proto, int next, long[] stack, int slot) {
    SlowAccess.noteLoop(proto, next, stack, slot);
  }

  private static boolean countForHook(LuaThread thread, Proto proto, int base, int next) {
    return LongCases.countForHook(thread, proto, base, next);
  }

  private static void decode(Proto proto, int position) {
    LongCases.decode(proto, position);
  }

  private static boolean runLong(Vm vm, LuaThread thread, Proto proto, int base, int next) {
    return LongCases.run(vm, thread, proto, base, next);
  }

  private static boolean callNative(
      Vm vm, LuaThread thread, Proto proto, int next, int slot, int wanted) {
    return LongCases.callNative(vm, thread, proto, next, slot, wanted);
  }

  private static void deliver(
      LuaThread thread, Proto caller, int base, int next, int first, int count) {
    LongCases.deliver(thread, caller, base, next, first, count);
  }

  /** Readies the call of a Lua iterator, unless the stepper must make it. */
  private static boolean startIteration(Vm vm, LuaThread thread, int slot) {
    long[] stack = thread.stack;
    Proto iterator = Closures.proto(vm.heap, stack[slot]);
    if (vm.nesting >= SourceCompiler.MAX_NESTING - 1
        || !fits(thread, iterator, slot + 4, thread.frame - 1)) {
      return false;
    }
    vm.nesting++;
    stack[slot + 5] = stack[slot + 2];
    stack[slot + 4] = stack[slot + 1];
    stack[slot + 3] = stack[slot];
    return true;
  }

  private static int endIteration(
      Vm vm, LuaThread thread, int base, long loop, int first, int count) {
    return LongCases.endIteration(vm, thread, base + a(loop), c(loop), first, count);
  }

  private static void closeUpvalues(Heap heap, LuaThread thread, int base) {
    LongCases.closeUpvalues(heap, thread, base);
  }

  private static boolean stepInGeneral(
      Vm vm, LuaThread thread, int floor, Proto proto, int base, int next) {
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
  private static boolean enter(Vm vm, long[] stack, Proto callee, int base, int top, int frame) {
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
    stack[frame] = Frames.word(base, 0);
    vm.interpreter.event = Interpreter.FUNCTION_ENTERED;
    return false;
  }

  private static void clear(long[] stack, int from, int to) {
    for (int slot = from; slot < to; slot++) {
      stack[slot] = NIL;
    }
  }

  /** Moves a tail call's function and arguments down, unless the stepper must make the call. */
  private static boolean replaceFrame(
      LuaThread thread, Proto caller, Proto callee, int base, int slot, int top) {
    if (caller.isVararg
        || thread.hasOpenUpvaluesFrom(base)
        || !fits(thread, callee, base, thread.frame)) {
      return false;
    }
    long[] stack = thread.stack;
    Calls.move(stack, slot, base - 1, top - slot);
    stack[thread.frame + 1] = Frames.plusTailCall(stack[thread.frame + 1]);
    return true;
  }
}
