package dev.jlua.vm.interpreter;

import static dev.jlua.vm.heap.Values.NIL;
import static dev.jlua.vm.heap.Values.number;
import static dev.jlua.vm.heap.Values.toDouble;
import static dev.jlua.vm.interpreter.Decoder.b;
import static dev.jlua.vm.interpreter.Decoder.c;
import static dev.jlua.vm.interpreter.Decoder.extra;
import static dev.jlua.vm.interpreter.Decoder.ifFalse;
import static dev.jlua.vm.interpreter.Decoder.ifTrue;
import static dev.jlua.vm.interpreter.Lookups.FAILED;

import dev.jlua.vm.heap.Closures;
import dev.jlua.vm.heap.Frames;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.Proto;
import dev.jlua.vm.heap.TableFields;
import dev.jlua.vm.heap.TableSlots;
import dev.jlua.vm.heap.Tables;
import dev.jlua.vm.heap.Threads;
import dev.jlua.vm.heap.Upvalues;
import dev.jlua.vm.heap.Values;

/**
 * The common case of each instruction, in one loop over {@linkplain Decoder decoded} code. A case
 * that succeeds continues; one that does not falls out of the switch to the {@link Stepper}, having
 * changed nothing.
 *
 * <p>It is one long method so that its state stays in registers. HotSpot compiles no method of more
 * than 8,000 bytes, and a test holds it to that.
 */
final class FastLoop {
  /** Moving more than this is work that a time-out must hear of, which the stepper sees to. */
  private static final int FEW_VALUES = 64;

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
      switch (Decoder.operation(word)) {
        case Decoder.UNDECODED -> {
          next--;
          code[next] = Decoder.decode(proto, next - proto.start);
          continue;
        }
        case Decoder.MOVE -> {
          stack[a] = stack[base + b(word)];
          continue;
        }
        case Decoder.LOAD_K -> {
          stack[a] = code[extra(word)];
          continue;
        }
        case Decoder.LOAD_BOOL -> {
          stack[a] = Values.bool(b(word) == 0);
          next += extra(word);
          continue;
        }
        case Decoder.LOAD_NIL -> {
          clear(stack, a, base + b(word) + 1);
          continue;
        }
        case Decoder.GET_UPVALUE -> {
          stack[a] = Upvalues.get(heap, Closures.upvalue(heap, stack[base - 1], b(word)));
          continue;
        }
        case Decoder.SET_UPVALUE -> {
          Upvalues.set(heap, Closures.upvalue(heap, stack[base - 1], b(word)), stack[a]);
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
        case Decoder.SET_GLOBAL -> {
          long globals = Closures.environment(heap, stack[base - 1]);
          if (setField(
              proto, base, next, globals, code[Decoder.wide(word)], stack[a], extra(word))) {
            continue;
          }
        }
        case Decoder.GET_FIELD -> {
          long value = getField(proto, next, stack[base + b(word)], code[c(word)], extra(word));
          if (value != FAILED) {
            stack[a] = value;
            continue;
          }
        }
        case Decoder.SELF -> {
          long object = stack[base + b(word)];
          long value = getField(proto, next, object, code[c(word)], extra(word));
          if (value != FAILED) {
            stack[a + 1] = object;
            stack[a] = value;
            continue;
          }
        }
        case Decoder.GET_HASHED, Decoder.SELF_HASHED -> {
          long object = stack[base + b(word)];
          long value = Lookups.field(heap, object, code[c(word)], extra(word));
          if (value != FAILED) {
            if (Decoder.operation(word) == Decoder.SELF_HASHED) {
              stack[a + 1] = object;
            }
            stack[a] = value;
            continue;
          }
        }
        case Decoder.GET_R -> {
          long object = stack[base + b(word)];
          long key = stack[base + c(word)];
          int index = (int) toDouble(key);
          long value = index == toDouble(key) ? TableSlots.element(heap, object, index) : NIL;
          if (value != NIL || (value = SlowAccess.get(heap, proto, next, object, key)) != FAILED) {
            stack[a] = value;
            continue;
          }
        }
        case Decoder.GET_INDEX -> {
          long object = stack[base + b(word)];
          long value = TableSlots.element(heap, object, extra(word));
          if (value != NIL
              || (value = SlowAccess.get(heap, proto, next, object, code[c(word)])) != FAILED) {
            stack[a] = value;
            continue;
          }
        }
        case Decoder.SET_FIELD_R, Decoder.SET_FIELD_K -> {
          long value =
              Decoder.operation(word) == Decoder.SET_FIELD_R
                  ? stack[base + c(word)]
                  : code[c(word)];
          if (setField(proto, base, next, stack[a], code[b(word)], value, extra(word))) {
            continue;
          }
        }
        case Decoder.SET_HASHED_R, Decoder.SET_HASHED_K -> {
          long value =
              Decoder.operation(word) == Decoder.SET_HASHED_R
                  ? stack[base + c(word)]
                  : code[c(word)];
          if (TableFields.store(heap, stack[a], code[b(word)], extra(word), value)
              || SlowAccess.store(vm, proto, base, next, stack[a], code[b(word)], value)) {
            continue;
          }
        }
        case Decoder.SET_RR -> {
          if (set(proto, base, next, stack[a], stack[base + b(word)], stack[base + c(word)])) {
            continue;
          }
        }
        case Decoder.SET_RK -> {
          if (set(proto, base, next, stack[a], stack[base + b(word)], code[c(word)])) {
            continue;
          }
        }
        case Decoder.SET_ANY -> {
          long value = extra(word) == 0 ? stack[base + c(word)] : code[c(word)];
          if (set(proto, base, next, stack[a], code[b(word)], value)) {
            continue;
          }
        }
        case Decoder.NEW_TABLE -> {
          stack[thread.frame] = Frames.word(base, next);
          thread.top = a;
          stack[a] = Tables.create(heap, b(word), c(word));
          continue;
        }
        case Decoder.ADD_RR -> {
          double result = toDouble(stack[base + b(word)]) + toDouble(stack[base + c(word)]);
          if (!Double.isNaN(result)) {
            stack[a] = number(result);
            continue;
          }
        }
        case Decoder.ADD_RK -> {
          double result = toDouble(stack[base + b(word)]) + toDouble(code[c(word)]);
          if (!Double.isNaN(result)) {
            stack[a] = number(result);
            continue;
          }
        }
        case Decoder.ADD_KR -> {
          double result = toDouble(code[b(word)]) + toDouble(stack[base + c(word)]);
          if (!Double.isNaN(result)) {
            stack[a] = number(result);
            continue;
          }
        }
        case Decoder.SUB_RR -> {
          double result = toDouble(stack[base + b(word)]) - toDouble(stack[base + c(word)]);
          if (!Double.isNaN(result)) {
            stack[a] = number(result);
            continue;
          }
        }
        case Decoder.SUB_RK -> {
          double result = toDouble(stack[base + b(word)]) - toDouble(code[c(word)]);
          if (!Double.isNaN(result)) {
            stack[a] = number(result);
            continue;
          }
        }
        case Decoder.SUB_KR -> {
          double result = toDouble(code[b(word)]) - toDouble(stack[base + c(word)]);
          if (!Double.isNaN(result)) {
            stack[a] = number(result);
            continue;
          }
        }
        case Decoder.MUL_RR -> {
          double result = toDouble(stack[base + b(word)]) * toDouble(stack[base + c(word)]);
          if (!Double.isNaN(result)) {
            stack[a] = number(result);
            continue;
          }
        }
        case Decoder.MUL_RK -> {
          double result = toDouble(stack[base + b(word)]) * toDouble(code[c(word)]);
          if (!Double.isNaN(result)) {
            stack[a] = number(result);
            continue;
          }
        }
        case Decoder.MUL_KR -> {
          double result = toDouble(code[b(word)]) * toDouble(stack[base + c(word)]);
          if (!Double.isNaN(result)) {
            stack[a] = number(result);
            continue;
          }
        }
        case Decoder.DIV_RR -> {
          double result = toDouble(stack[base + b(word)]) / toDouble(stack[base + c(word)]);
          if (!Double.isNaN(result)) {
            stack[a] = number(result);
            continue;
          }
        }
        case Decoder.DIV_RK -> {
          double result = toDouble(stack[base + b(word)]) / toDouble(code[c(word)]);
          if (!Double.isNaN(result)) {
            stack[a] = number(result);
            continue;
          }
        }
        case Decoder.DIV_KR -> {
          double result = toDouble(code[b(word)]) / toDouble(stack[base + c(word)]);
          if (!Double.isNaN(result)) {
            stack[a] = number(result);
            continue;
          }
        }
        case Decoder.MOD_RR -> {
          double result =
              Arithmetic.modulo(toDouble(stack[base + b(word)]), toDouble(stack[base + c(word)]));
          if (!Double.isNaN(result)) {
            stack[a] = number(result);
            continue;
          }
        }
        case Decoder.MOD_RK -> {
          double result =
              Arithmetic.modulo(toDouble(stack[base + b(word)]), toDouble(code[c(word)]));
          if (!Double.isNaN(result)) {
            stack[a] = number(result);
            continue;
          }
        }

        case Decoder.NEGATE -> {
          long value = stack[base + b(word)];
          if (Values.isNumber(value)) {
            stack[a] = number(Arithmetic.negate(toDouble(value)));
            continue;
          }
        }
        case Decoder.NOT -> {
          stack[a] = Values.bool(!Values.isTruthy(stack[base + b(word)]));
          continue;
        }
        case Decoder.LENGTH -> {
          int length = Lookups.length(heap, stack[base + b(word)]);
          if (length >= 0) {
            stack[a] = number(length);
            continue;
          }
        }
        case Decoder.JUMP -> {
          next += extra(word);
          continue;
        }
        case Decoder.LOOP -> {
          if (takeStep(proto)) {
            next += extra(word);
            continue;
          }
        }
        case Decoder.EQ_BITS -> {
          if (stack[base + b(word)] == code[c(word)]) {
            next += ifTrue(word);
            continue;
          }
          next += ifFalse(word);
          continue;
        }
        case Decoder.EQ_RR, Decoder.EQ_RK -> {
          long right =
              Decoder.operation(word) == Decoder.EQ_RR ? stack[base + c(word)] : code[c(word)];
          long result = SlowAccess.equal(heap, stack[base + b(word)], right);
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
          double left = toDouble(stack[base + b(word)]);
          double right = toDouble(stack[base + c(word)]);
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
          double left = toDouble(stack[base + b(word)]);
          double right = toDouble(code[c(word)]);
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
          double left = toDouble(code[b(word)]);
          double right = toDouble(stack[base + c(word)]);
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
          double left = toDouble(stack[base + b(word)]);
          double right = toDouble(stack[base + c(word)]);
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
          double left = toDouble(stack[base + b(word)]);
          double right = toDouble(code[c(word)]);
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
          double left = toDouble(code[b(word)]);
          double right = toDouble(stack[base + c(word)]);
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
          long value = stack[base + b(word)];
          if (Values.isTruthy(value) == (c(word) != 0)) {
            stack[a] = value;
            next += ifTrue(word);
            continue;
          }
          next++;
          continue;
        }
        case Decoder.CALL -> {
          long function = stack[a];
          int top = b(word) == 0 ? thread.top : a + b(word);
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
            if (callNative(thread, proto, next, a, c(word) - 1)) {
              continue;
            }
            return;
          }
        }
        case Decoder.TAIL_CALL -> {
          long function = stack[a];
          int top = b(word) == 0 ? thread.top : a + b(word);
          int frame = thread.frame;
          if (Values.isClosure(function)) {
            Proto callee = Closures.proto(heap, function);
            if (!proto.isVararg
                && !thread.hasOpenUpvaluesFrom(base)
                && fits(thread, callee, base, frame)) {
              Calls.move(stack, a, base - 1, top - a);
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
                Upvalues.closeFrom(heap, thread, base);
              }
              int count = b(word) == 0 ? thread.top - a : b(word) - 1;
              SlowAccess.noteResults(callerProto, callerNext, c(call) - 1, count);
              Calls.deliver(thread, a, count, callerBase + Decoder.a(call), c(call) - 1);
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
          double index = toDouble(stack[a]) - toDouble(stack[a + 2]);
          if (!Double.isNaN(index) && Values.isNumber(stack[a + 1])) {
            SlowAccess.noteLoop(proto, next, stack, a);
            stack[a] = number(index);
            next += extra(word);
            continue;
          }
        }
        case Decoder.FOR_LOOP -> {
          if (takeStep(proto)) {
            double step = toDouble(stack[a + 2]);
            double index = toDouble(stack[a]) + step;
            double limit = toDouble(stack[a + 1]);
            if (step > 0 ? index <= limit : limit <= index) {
              stack[a] = number(index);
              stack[a + 3] = number(index);
              next += extra(word);
            }
            continue;
          }
        }
        case Decoder.FOR_EACH -> {
          long result = iterate(proto, next, stack, a, c(word));
          if (result != FAILED) {
            next += result == Values.TRUE ? 0 : 1;
            continue;
          }
        }
        case Decoder.CLOSE -> {
          Upvalues.closeFrom(heap, thread, a);
          continue;
        }
        case Decoder.CLOSURE -> {
          stack[thread.frame] = Frames.word(base, next);
          thread.top = base + proto.registerCount;
          stack[a] = vm.stepper.makeClosure(thread, proto, base, next - 1 - proto.start);
          next += extra(word);
          continue;
        }
        case Decoder.CONCAT, Decoder.VARARG, Decoder.SET_LIST -> {
          stack[thread.frame] = Frames.word(base, next);
          if (moveMany(thread, proto, base, word)) {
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

  /** Has the stepper run the instruction before {@code next}; says whether this loop goes on. */
  private boolean stepInGeneral(LuaThread thread, int floor, Proto proto, int base, int next) {
    SlowAccess.noteGeneral(proto, next, thread.stack, base);
    thread.stack[thread.frame] = Frames.word(base, next - 1);
    vm.stepper.step(thread, proto);
    return goesOn(thread, floor);
  }

  /** Starts the call that is waiting, if any, and says whether the innermost frame is for here. */
  private boolean goesOn(LuaThread thread, int floor) {
    if (interpreter.event == Interpreter.FUNCTION_ENTERED
        && takeStep(Closures.proto(heap, thread.stack[thread.base() - 1]))) {
      interpreter.event = Interpreter.NO_EVENT;
    }
    return interpreter.event == Interpreter.NO_EVENT
        && thread.depth() > floor
        && thread.hook == null
        && thread.status == LuaThread.Status.RUNNING;
  }

  /** Runs an instruction that takes a range of registers, unless it is an unusual case. */
  private boolean moveMany(LuaThread thread, Proto proto, int base, long word) {
    long[] stack = thread.stack;
    int a = base + Decoder.a(word);
    if (Decoder.operation(word) == Decoder.CONCAT) {
      vm.watchWork();
      thread.top = base + c(word) + 1;
      long joined = vm.operators.joinIfText(stack, base + b(word), base + c(word));
      stack[a] = joined == NIL ? stack[a] : joined;
      return joined != NIL;
    }
    if (Decoder.operation(word) == Decoder.VARARG) {
      int count = Calls.varargCount(stack, base, proto);
      boolean fits = count <= FEW_VALUES && a + count + Threads.MARGIN < thread.frame - 1;
      if (fits) {
        Calls.deliver(thread, base - 2 - count, count, a, b(word) - 1);
      }
      return fits;
    }
    int count = b(word) == 0 ? thread.top - a - 1 : b(word);
    if (count > FEW_VALUES || !Values.isTable(stack[a])) {
      return false;
    }
    thread.top = a + 1 + count;
    Tables.setList(heap, stack[a], 1, stack, a + 1, count);
    return true;
  }

  private long getField(Proto proto, int next, long object, long key, int slot) {
    long value = TableSlots.field(heap, object, key, slot);
    return value != NIL ? value : SlowAccess.getField(heap, proto, next, object, key);
  }

  private boolean setField(
      Proto proto, int base, int next, long object, long key, long value, int slot) {
    return TableSlots.replaceField(heap, object, key, slot, value)
        || SlowAccess.setField(vm, proto, base, next, object, key, value);
  }

  private boolean set(Proto proto, int base, int next, long object, long key, long value) {
    int index = (int) toDouble(key);
    return (index == toDouble(key) && TableSlots.storeElement(heap, object, index, value))
        || SlowAccess.set(vm, proto, base, next, object, key, value);
  }

  /** Counts a step, unless a safepoint is due or the function is hot. */
  private boolean takeStep(Proto proto) {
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
    if (takeStep(callee)) {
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

  /** Calls a native function; false if this loop cannot simply go on. */
  private boolean callNative(LuaThread thread, Proto proto, int next, int slot, int wanted) {
    int number = Closures.nativeNumberOf(heap, thread.stack[slot]);
    if (extra(proto.code[next - 1]) != number + 1) {
      SlowAccess.noteNative(proto, next, number);
    }
    if (!vm.calls.callNativeFromLua(thread, slot, number, wanted)) {
      return false;
    }
    SlowAccess.noteResults(proto, next, wanted, thread.top - slot);
    return true;
  }

  private long iterate(Proto proto, int next, long[] stack, int slot, int count) {
    int number = Closures.nativeNumberOf(heap, stack[slot]);
    if (extra(proto.code[next - 1]) != number + 1) {
      SlowAccess.noteNative(proto, next, number);
    }
    return SlowAccess.iterate(heap, number, stack, slot, count);
  }
}
