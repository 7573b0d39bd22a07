package dev.jlua.vm.interpreter;

import static dev.jlua.vm.heap.value.Values.NIL;
import static dev.jlua.vm.interpreter.Faults.NO_REGISTER;

import dev.jlua.chunk.Opcode;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.RawEquality;
import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.table.Metatables;
import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.operation.Arithmetic;
import dev.jlua.vm.interpreter.operation.Lookups;

/**
 * Lua's operators in full, with metamethods and errors.
 *
 * <p>The {@code begin} methods return the result, or {@link #PENDING} after pushing a note, a
 * metamethod and its arguments. An instruction then runs that call as a frame; the public methods,
 * which are for natives, call it from Java. Operands must be reachable.
 */
public final class Operators {
  static final long PENDING = Values.FIRST_SIGNAL;

  /** The note under a comparison's metamethod whose answer must be inverted. */
  static final int INVERT = 1;

  /** A step of the budget buys copying this many bytes. */
  private static final int BYTES_PER_STEP = 256;

  private final Vm vm;
  private final Heap heap;
  private final byte[] shortText = new byte[Strings.MAX_SHORT_LENGTH];

  Operators(Vm vm) {
    this.vm = vm;
    this.heap = vm.heap;
  }

  /** Returns {@code object[key]}. */
  public long index(long object, long key) {
    int note = vm.top();
    return complete(note, beginIndex(object, key, NO_REGISTER));
  }

  /** Does {@code object[key] = value}. */
  public void assign(long object, long key, long value) {
    int note = vm.top();
    complete(note, beginAssign(object, key, value, NO_REGISTER));
  }

  public boolean equal(long left, long right) {
    int note = vm.top();
    return Values.isTruthy(complete(note, beginEqual(left, right)));
  }

  public boolean lessThan(long left, long right) {
    int note = vm.top();
    return Values.isTruthy(complete(note, beginLess(left, right, false)));
  }

  private long complete(int note, long result) {
    if (result != PENDING) {
      return result;
    }
    vm.call(note + 1, 1);
    vm.setTop(note);
    return vm.get(note + 1);
  }

  long beginIndex(long object, long key, int register) {
    long holder = object;
    for (int hops = 0; hops < Lookups.MAX_CHAIN; hops++) {
      boolean isTable = Values.isTable(holder);
      long value = isTable ? Tables.get(heap, holder, key) : NIL;
      long handler = value == NIL ? Metatables.handler(heap, holder, Metatables.INDEX) : NIL;
      if (handler == NIL) {
        if (isTable) {
          return value;
        }
        throw Faults.wrongOperand(vm, "index", holder, hops == 0 ? register : NO_REGISTER);
      }
      if (Values.isFunction(handler)) {
        return pushCall(0, handler, holder, key);
      }
      holder = handler;
    }
    throw vm.runtimeError("loop in gettable");
  }

  long beginAssign(long object, long key, long value, int register) {
    long holder = object;
    for (int hops = 0; hops < Lookups.MAX_CHAIN; hops++) {
      if (Lookups.isRawStore(heap, holder, key)) {
        Tables.set(heap, holder, key, value);
        return NIL;
      }
      if (Values.isTable(holder)) {
        if (!Tables.isValidKey(key)) {
          throw Faults.invalidKey(vm, key);
        }
        // The reference makes room for the key before it looks for __newindex, and the order of
        // pairs shows that.
        int mark = heap.pin(value);
        Tables.set(heap, holder, key, NIL);
        heap.unpinTo(mark);
      }
      long handler = Metatables.handler(heap, holder, Metatables.NEWINDEX);
      if (Values.isFunction(handler)) {
        pushCall(0, handler, holder, key);
        vm.thread.stack[vm.thread.top++] = value;
        return PENDING;
      }
      if (handler != NIL) {
        holder = handler;
      } else if (!Values.isTable(holder)) {
        throw Faults.wrongOperand(vm, "index", holder, hops == 0 ? register : NO_REGISTER);
      }
    }
    throw vm.runtimeError("loop in settable");
  }

  long beginArithmetic(int opcode, long left, long right, int leftRegister, int rightRegister) {
    long first = vm.toNumber(left);
    long second = vm.toNumber(right);
    if (first != NIL && second != NIL) {
      return Values.number(
          Arithmetic.apply(opcode, Values.toDouble(first), Values.toDouble(second)));
    }
    long handler = eitherHandler(left, right, Metatables.ADD + opcode - Opcode.OP_ADD);
    if (handler == NIL) {
      throw first == NIL
          ? Faults.wrongOperand(vm, "perform arithmetic on", left, leftRegister)
          : Faults.wrongOperand(vm, "perform arithmetic on", right, rightRegister);
    }
    return pushCall(0, handler, left, right);
  }

  long beginLength(long value, int register) {
    int length = Lookups.length(heap, value);
    if (length >= 0) {
      return Values.number(length);
    }
    long handler = eitherHandler(value, NIL, Metatables.LEN);
    if (handler == NIL) {
      throw Faults.wrongOperand(vm, "get length of", value, register);
    }
    return pushCall(0, handler, value, NIL);
  }

  long beginEqual(long left, long right) {
    long result = Lookups.equal(heap, left, right);
    if (result != Lookups.FAILED) {
      return result;
    }
    long handler = sharedHandler(left, right, Metatables.EQ);
    return handler == NIL ? Values.FALSE : pushCall(0, handler, left, right);
  }

  long beginLess(long left, long right, boolean orEqual) {
    long result = Lookups.less(heap, left, right, orEqual);
    if (result != Lookups.FAILED) {
      return result;
    }
    if (Values.type(left) == Values.type(right)) {
      long handler = sharedHandler(left, right, orEqual ? Metatables.LE : Metatables.LT);
      if (handler != NIL) {
        return pushCall(0, handler, left, right);
      }
      handler = orEqual ? sharedHandler(right, left, Metatables.LT) : NIL;
      if (handler != NIL) {
        return pushCall(INVERT, handler, right, left);
      }
    }
    throw Faults.incomparable(vm, left, right);
  }

  /**
   * Joins the registers {@code first} to {@code last}, from the right. The note under a metamethod
   * is the register that its result goes to, which is then the last.
   */
  long beginConcat(int base, int first, int last) {
    long[] stack = vm.thread.stack;
    int end = last;
    while (end > first) {
      int from = end;
      while (from > first && isText(stack[base + from]) && isText(stack[base + from - 1])) {
        from--;
      }
      if (from == end) {
        return beginConcatHandler(stack[base + end - 1], stack[base + end], end - 1);
      }
      stack[base + from] = joinIfText(stack, base + from, base + end);
      end = from;
    }
    return stack[base + first];
  }

  private long beginConcatHandler(long left, long right, int register) {
    long handler = eitherHandler(left, right, Metatables.CONCAT);
    if (handler == NIL) {
      throw isText(left)
          ? Faults.wrongOperand(vm, "concatenate", right, register + 1)
          : Faults.wrongOperand(vm, "concatenate", left, register);
    }
    return pushCall(register, handler, left, right);
  }

  static boolean isText(long value) {
    return Values.isNumber(value) || Values.isString(value);
  }

  /** Joins a range of slots if they hold only strings and numbers; else returns nil. */
  public long joinIfText(long[] stack, int first, int last) {
    long length = 0;
    boolean hasNumber = false;
    for (int slot = first; slot <= last; slot++) {
      if (Values.isString(stack[slot])) {
        length += Strings.length(heap, stack[slot]);
      } else if (Values.isNumber(stack[slot])) {
        hasNumber = true;
      } else {
        return NIL;
      }
    }
    if (length >= BYTES_PER_STEP) {
      vm.charge((int) (length / BYTES_PER_STEP));
    }
    if (hasNumber) {
      int start = vm.buffer.size();
      for (int slot = first; slot <= last; slot++) {
        vm.buffer.appendValue(stack[slot]);
      }
      return vm.buffer.finish(start);
    }
    boolean isShort = length <= Strings.MAX_SHORT_LENGTH;
    long joined = isShort ? NIL : Strings.createUnfilled(heap, length);
    byte[] bytes = isShort ? shortText : Strings.bytes(heap, joined);
    int at = isShort ? 0 : Strings.offset(heap, joined);
    for (int slot = first; slot <= last; slot++) {
      at = Strings.copyTo(heap, stack[slot], bytes, at);
    }
    return isShort ? Strings.create(heap, bytes, 0, at) : joined;
  }

  static boolean areText(long[] stack, int first, int last) {
    for (int slot = first; slot <= last; slot++) {
      if (!isText(stack[slot])) {
        return false;
      }
    }
    return true;
  }

  private long eitherHandler(long left, long right, int event) {
    long handler = Metatables.handler(heap, left, event);
    return handler != NIL ? handler : Metatables.handler(heap, right, event);
  }

  private long sharedHandler(long left, long right, int event) {
    long handler = Metatables.handler(heap, left, event);
    return RawEquality.holds(heap, handler, Metatables.handler(heap, right, event)) ? handler : NIL;
  }

  /** Writes into the margin that every frame keeps, so that nothing can be collected meanwhile. */
  private long pushCall(int note, long handler, long first, long second) {
    LuaThread thread = vm.thread;
    long[] stack = thread.stack;
    int top = thread.top;
    stack[top] = Values.number(note);
    stack[top + 1] = handler;
    stack[top + 2] = first;
    stack[top + 3] = second;
    thread.top = top + 4;
    return PENDING;
  }
}
