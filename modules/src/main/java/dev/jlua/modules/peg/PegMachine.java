package dev.jlua.modules.peg;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.library.support.ResultPusher;
import dev.jlua.vm.text.Bytes;
import java.util.Arrays;

/**
 * Runs a {@link PegProgram} on a subject. Its stack holds choices and calls, of four words each.
 *
 * <pre>
 * choice   where to go on   place in the subject   size of the capture list   innermost open capture
 * call     where to go on   -1
 * </pre>
 */
final class PegMachine {
  static final int NO_MATCH = -1;

  /** LPeg's stack has this size from the start, so no lower limit has an effect. */
  static final int DEFAULT_MAX_DEPTH = 400;

  private static final int FRAME = 4;
  private static final int IS_CALL = -1;
  private static final int FIRST_WORDS = 400;
  private static final int MAX_WORDS = 1 << 29;

  /** So many jumps, calls, failures and skipped bytes count as a step. */
  private static final int WORK_PER_STEP = 8;

  private static final int WORK_PER_ROUND = 1024;

  /** These are on the books while they are larger than at first, which is only during a match. */
  private int[] stack = new int[FIRST_WORDS];

  int[] captures = new int[FIRST_WORDS];
  int captureSize;

  private long charged;
  private final Vm vm;
  private final CaptureEvaluator evaluator;
  private int maxDepth;

  /** The slot above the values that match-time functions have returned. */
  private int firstReturnedSlot;

  PegMachine(Vm vm) {
    this.vm = vm;
    this.evaluator = new CaptureEvaluator(vm, this);
  }

  /** Matches from a place, pushes the results of {@code lpeg.match}, and returns their count. */
  int match(PegProgram program, long subject, int from, int depthLimit) {
    maxDepth = Math.max(depthLimit, DEFAULT_MAX_DEPTH);
    firstReturnedSlot = vm.top();
    evaluator.begin(program, subject);
    int[] firstStack = stack;
    int[] firstCaptures = captures;
    try {
      int end = run(program, subject, from);
      if (end == NO_MATCH) {
        return ResultPusher.value(vm, NIL);
      }
      int count = evaluator.pushAll(0, captureSize);
      return count > 0 ? count : ResultPusher.number(vm, end + 1);
    } finally {
      evaluator.end();
      if (charged > 0) {
        vm.refundScratch(charged);
        charged = 0;
        stack = firstStack;
        captures = firstCaptures;
      }
    }
  }

  private int run(PegProgram program, long subject, int from) {
    int[] code = program.code();
    boolean[] sets = program.sets();
    byte[] bytes = Strings.bytes(vm.heap, subject);
    int origin = Strings.offset(vm.heap, subject);
    int limit = origin + Strings.length(vm.heap, subject);
    int at = origin + from;
    int pc = 0;
    int top = 0;
    int size = 0;
    int open = CaptureList.NONE;
    int work = 0;
    while (true) {
      // A case that succeeds continues the loop, and one that fails leaves the switch.
      switch (code[pc]) {
        case PegProgram.SET -> {
          if (at < limit && sets[code[pc + 1] + (bytes[at] & 0xFF)]) {
            at++;
            pc += 2;
            continue;
          }
        }
        case PegProgram.TAKE -> {
          if (at < limit && sets[code[pc + 1] + (bytes[at] & 0xFF)]) {
            at++;
            pc += 3;
          } else {
            pc = code[pc + 2];
          }
          continue;
        }
        case PegProgram.TEST -> {
          if (sets[code[pc + 1] + symbol(bytes, at, limit)]) {
            pc += 3;
          } else {
            pc = code[pc + 2];
          }
          continue;
        }
        case PegProgram.REQUIRE -> {
          if (sets[code[pc + 1] + symbol(bytes, at, limit)]) {
            pc += 2;
            continue;
          }
        }
        case PegProgram.SPAN -> {
          int start = at;
          at = span(sets, code[pc + 1], bytes, at, limit);
          work += at - start >> 1;
          pc += 2;
          continue;
        }
        case PegProgram.MOVE -> {
          int count = code[pc + 1];
          if (count <= limit - at && count >= origin - at) {
            at += count;
            pc += 2;
            continue;
          }
        }
        case PegProgram.TEXT -> {
          int length = code[pc + 2];
          work += length >> 4;
          if (length <= limit - at
              && Bytes.equal(bytes, at, program.texts(), code[pc + 1], length)) {
            at += length;
            pc += 3;
            continue;
          }
        }
        case PegProgram.DISPATCH -> {
          pc = code[pc + 1 + symbol(bytes, at, limit)];
          continue;
        }
        case PegProgram.JUMP -> {
          pc = code[pc + 1];
          work = count(work);
          continue;
        }
        case PegProgram.COMMIT -> {
          top -= FRAME;
          pc = code[pc + 1];
          work = count(work);
          continue;
        }
        case PegProgram.CHOICE -> {
          if (sets[code[pc + 1] + symbol(bytes, at, limit)]) {
            int[] frames = top < stack.length ? stack : growStack();
            frames[top] = code[pc + 2];
            frames[top + 1] = at - origin;
            frames[top + 2] = size;
            frames[top + 3] = open;
            top += FRAME;
            pc += 3;
          } else {
            pc = code[pc + 2];
          }
          continue;
        }
        case PegProgram.RESTORE -> {
          top -= FRAME;
          at = origin + stack[top + 1];
          size = dropCaptures(stack[top + 2], size);
          pc = code[pc + 1];
          continue;
        }
        case PegProgram.REFUSE -> top -= FRAME;
        case PegProgram.FAIL -> {}
        case PegProgram.CALL -> {
          int[] frames = top < stack.length ? stack : growStack();
          frames[top] = pc + 2;
          frames[top + 1] = IS_CALL;
          top += FRAME;
          pc = code[pc + 1];
          work = count(work);
          continue;
        }
        case PegProgram.RETURN -> {
          top -= FRAME;
          pc = stack[top];
          continue;
        }
        case PegProgram.OPEN -> {
          CaptureList.write(
              roomAt(size), size, code[pc + 1], at - origin, 0, CaptureList.OPEN, open);
          open = size;
          size += CaptureList.WORDS;
          pc += 2;
          continue;
        }
        case PegProgram.CLOSE -> {
          int[] list = captures;
          list[open + CaptureList.END] = at - origin;
          list[open + CaptureList.NEXT] = size;
          open = list[open + CaptureList.PARENT];
          pc++;
          continue;
        }
        case PegProgram.CAPTURED -> {
          CaptureList.write(
              roomAt(size),
              size,
              code[pc + 1],
              at - origin - code[pc + 2],
              at - origin,
              size + CaptureList.WORDS,
              open);
          size += CaptureList.WORDS;
          pc += 3;
          continue;
        }
        case PegProgram.MATCH_TIME -> {
          int entry = open;
          open = captures[entry + CaptureList.PARENT];
          int place = callFunction(entry, size, at - origin, limit - origin);
          size = captureSize;
          // The collector may have moved the subject's bytes meanwhile.
          bytes = Strings.bytes(vm.heap, subject);
          origin = Strings.offset(vm.heap, subject);
          limit = origin + Strings.length(vm.heap, subject);
          if (place != NO_MATCH) {
            at = origin + place;
            pc++;
            continue;
          }
        }
        default -> {
          captureSize = size;
          vm.charge(work / WORK_PER_STEP);
          return at - origin;
        }
      }
      do {
        top -= FRAME;
      } while (top >= 0 && stack[top + 1] == IS_CALL);
      if (top < 0) {
        vm.charge(work / WORK_PER_STEP);
        return NO_MATCH;
      }
      pc = stack[top];
      at = origin + stack[top + 1];
      size = dropCaptures(stack[top + 2], size);
      open = stack[top + 3];
      work = count(work);
    }
  }

  private static int symbol(byte[] bytes, int at, int limit) {
    return at < limit ? bytes[at] & 0xFF : SymbolSet.END;
  }

  private static int span(boolean[] sets, int set, byte[] bytes, int from, int limit) {
    int at = from;
    while (at < limit && sets[set + (bytes[at] & 0xFF)]) {
      at++;
    }
    return at;
  }

  private int count(int work) {
    if (work < WORK_PER_ROUND) {
      return work + 1;
    }
    vm.charge(work / WORK_PER_STEP);
    return 0;
  }

  private int[] growStack() {
    // As in LPeg, the bottom of the stack counts too.
    if (stack.length / FRAME + 1 >= maxDepth) {
      throw vm.error("backtrack stack overflow (current limit is " + maxDepth + ")");
    }
    stack = grown(stack, (int) Math.min(2L * stack.length, FRAME * (maxDepth - 1L)));
    return stack;
  }

  private int[] roomAt(int entry) {
    if (entry == captures.length) {
      if (entry > MAX_WORDS) {
        throw vm.error("too many captures");
      }
      captures = grown(captures, 2 * entry);
    }
    return captures;
  }

  private int[] grown(int[] words, int length) {
    vm.chargeScratch(4L * (length - words.length));
    charged += 4L * (length - words.length);
    return Arrays.copyOf(words, length);
  }

  /** Forgets the captures from an entry on, with their returned values; gives that entry back. */
  private int dropCaptures(int entry, int size) {
    if (vm.top() > firstReturnedSlot) {
      vm.setTop(slotOfValuesFrom(entry, size, vm.top()));
    }
    return entry;
  }

  private int slotOfValuesFrom(int first, int size, int ifNone) {
    for (int entry = first; entry < size; entry += CaptureList.WORDS) {
      if (captures[entry + CaptureList.NUMBER] == PegProgram.RETURNED_VALUE) {
        return captures[entry + CaptureList.END];
      }
    }
    return ifNone;
  }

  /**
   * Ends a match-time capture, and puts what its function returns in its place. Returns where the
   * match goes on.
   */
  private int callFunction(int entry, int size, int place, int length) {
    captures[entry + CaptureList.END] = place;
    captures[entry + CaptureList.NEXT] = size;
    int slot = vm.top();
    int firstFree = slotOfValuesFrom(entry, size, slot);
    evaluator.callAtMatchTime(entry);
    long answer = vm.top() > slot ? vm.get(slot) : NIL;
    int count = Values.isTruthy(answer) ? vm.top() - slot - 1 : 0;
    long end =
        answer == Values.TRUE
            ? place
            : Values.isTruthy(answer) ? (long) Values.toDouble(vm.toNumber(answer)) - 1 : NO_MATCH;
    if (Values.isTruthy(answer) && (end < place || end > length)) {
      throw vm.error("invalid position returned by match-time capture");
    }
    captureSize = count == 0 ? entry : entry + CaptureList.WORDS * (count + 1);
    CaptureList.write(
        captures,
        entry,
        PegProgram.RETURNED_GROUP,
        captures[entry + CaptureList.START],
        (int) end,
        captureSize,
        captures[entry + CaptureList.PARENT]);
    for (int index = 0; index < count; index++) {
      int own = entry + CaptureList.WORDS * (index + 1);
      vm.set(firstFree + index, vm.get(slot + 1 + index));
      CaptureList.write(
          roomAt(own),
          own,
          PegProgram.RETURNED_VALUE,
          (int) end,
          firstFree + index,
          own + CaptureList.WORDS,
          entry);
    }
    vm.setTop(firstFree + count);
    if (!vm.reserve(1)) {
      throw vm.error("too many results in match-time capture");
    }
    return (int) end;
  }
}
