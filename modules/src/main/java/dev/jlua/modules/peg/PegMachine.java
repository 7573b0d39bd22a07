package dev.jlua.modules.peg;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.library.support.ResultPusher;
import dev.jlua.vm.text.Bytes;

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

  private boolean hasReturnedValues;

  /** Where the subject starts in its array. */
  private int origin;

  /** The entry of the innermost open capture. */
  private int open;

  private int work;

  /** The steps of this match so far. */
  private long spent;

  /** The instruction at which the inner loop has stopped, or {@link #NO_MATCH}. */
  int resumeAt;

  private int height;

  @SuppressWarnings(
      "FieldCanBeFinal") // As a constant, it would have HotSpot unroll a loop of a few passes.
  private int step = 1;

  PegMachine(Vm vm) {
    this.vm = vm;
    this.evaluator = new CaptureEvaluator(vm, this);
  }

  /** Matches from a place, pushes the results of {@code lpeg.match}, and returns their count. */
  int match(PegProgram program, long subject, int from, int depthLimit) {
    maxDepth = Math.max(depthLimit, DEFAULT_MAX_DEPTH);
    hasReturnedValues = false;
    spent = 0;
    evaluator.begin(program, subject);
    int[] firstStack = stack;
    int[] firstCaptures = captures;
    try {
      int end = run(program, subject, from);
      program.noteSteps(vm, spent + 1);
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
        recycle(stack);
        recycle(captures);
        stack = firstStack;
        captures = firstCaptures;
      }
    }
  }

  /** Returns where the match ends. Match-time captures are made here, outside the inner loops. */
  private int run(PegProgram program, long subject, int from) {
    resumeAt = 0;
    height = 0;
    captureSize = 0;
    open = CaptureList.NONE;
    work = 0;
    int length = Strings.length(vm.heap, subject);
    int place = from;
    while (true) {
      // A function may have had the collector move the subject's bytes.
      origin = Strings.offset(vm.heap, subject);
      place =
          advance(program, Strings.bytes(vm.heap, subject), origin + place, origin + length)
              - origin;
      if (resumeAt == NO_MATCH || program.code[resumeAt] == PegProgram.ACCEPT) {
        spend();
        return resumeAt == NO_MATCH ? NO_MATCH : place;
      }
      int entry = open;
      open = captures[entry + CaptureList.PARENT];
      place = callFunction(entry, captureSize, place, length);
      resumeAt = place == NO_MATCH ? program.failure() : resumeAt + 1;
    }
  }

  private int advance(PegProgram program, byte[] bytes, int start, int limit) {
    PegPiece[] pieces = program.pieces;
    if (pieces == null) {
      return interpret(program, bytes, start, limit);
    }
    int at = start;
    while (resumeAt != NO_MATCH && program.code[resumeAt] < PegProgram.MATCH_TIME) {
      at = pieces[resumeAt].advance(this, program, program.sets, bytes, at, limit);
    }
    return at;
  }

  /**
   * Runs from {@link #resumeAt} to a MATCH_TIME, an ACCEPT or a final failure, and returns the
   * place in the array.
   */
  private int interpret(PegProgram program, byte[] bytes, int start, int limit) {
    int[] code = program.code;
    boolean[] sets = program.sets;
    int at = start;
    int pc = resumeAt;
    while (true) {
      // A case that succeeds continues the loop, and one that fails leaves the switch.
      switch (code[pc]) {
        case PegProgram.SET -> {
          if (isIn(sets, bytes, at, limit, code[pc + 1])) {
            at++;
            pc += 2;
            continue;
          }
        }
        case PegProgram.TAKE -> {
          if (isIn(sets, bytes, at, limit, code[pc + 1])) {
            at++;
            pc += 3;
          } else {
            pc = code[pc + 2];
          }
          continue;
        }
        case PegProgram.TEST -> {
          pc = isIn(sets, bytes, at, limit, code[pc + 1]) ? pc + 3 : code[pc + 2];
          continue;
        }
        case PegProgram.REQUIRE -> {
          if (isIn(sets, bytes, at, limit, code[pc + 1])) {
            pc += 2;
            continue;
          }
        }
        case PegProgram.SPAN -> {
          at = span(sets, bytes, at, limit, code[pc + 1]);
          pc += 2;
          continue;
        }
        case PegProgram.MOVE -> {
          if (canMove(at, limit, code[pc + 1])) {
            at += code[pc + 1];
            pc += 2;
            continue;
          }
        }
        case PegProgram.TEXT -> {
          if (hasText(program, bytes, at, limit, code[pc + 1], code[pc + 2])) {
            at += code[pc + 2];
            pc += 3;
            continue;
          }
        }
        case PegProgram.DISPATCH -> {
          pc = dispatch(program, bytes, at, limit, pc);
          continue;
        }
        case PegProgram.JUMP -> {
          count();
          pc = code[pc + 1];
          continue;
        }
        case PegProgram.COMMIT -> {
          commit();
          pc = code[pc + 1];
          continue;
        }
        case PegProgram.CHOICE -> {
          if (isIn(sets, bytes, at, limit, code[pc + 1])) {
            pushChoice(at, code[pc + 2]);
            pc += 3;
          } else {
            pc = code[pc + 2];
          }
          continue;
        }
        case PegProgram.RESTORE -> {
          commit();
          at = restore();
          pc = code[pc + 1];
          continue;
        }
        case PegProgram.REFUSE -> commit();
        case PegProgram.FAIL -> {}
        case PegProgram.CALL -> {
          pushCall(pc + 2);
          pc = code[pc + 1];
          continue;
        }
        case PegProgram.RETURN -> {
          pc = popCall();
          continue;
        }
        case PegProgram.OPEN -> {
          openCapture(at, code[pc + 1]);
          pc += 2;
          continue;
        }
        case PegProgram.CLOSE -> {
          closeCapture(at);
          pc++;
          continue;
        }
        case PegProgram.CAPTURED -> {
          addCapture(at, code[pc + 1], code[pc + 2]);
          pc += 3;
          continue;
        }
        default -> {
          resumeAt = pc;
          return at;
        }
      }
      pc = backtrack();
      if (pc == NO_MATCH) {
        resumeAt = NO_MATCH;
        return at;
      }
      at = restore();
    }
  }

  // The steps of the instructions. The code of PieceWriter calls them by name, on the machine.

  boolean isIn(boolean[] sets, byte[] bytes, int at, int limit, int set) {
    return sets[set + (at < limit ? bytes[at] & 0xFF : SymbolSet.END)];
  }

  int span(boolean[] sets, byte[] bytes, int from, int limit, int set) {
    int at = from;
    while (at < limit && sets[set + (bytes[at] & 0xFF)]) {
      at += step;
    }
    work += at - from >> 1;
    return at;
  }

  boolean canMove(int at, int limit, int count) {
    return count <= limit - at && count >= origin - at;
  }

  boolean hasText(PegProgram program, byte[] bytes, int at, int limit, int offset, int length) {
    work += length >> 4;
    return length <= limit - at && Bytes.equal(bytes, at, program.texts, offset, length);
  }

  int dispatch(PegProgram program, byte[] bytes, int at, int limit, int pc) {
    return program.code[pc + 1 + (at < limit ? bytes[at] & 0xFF : SymbolSet.END)];
  }

  void count() {
    if (++work > WORK_PER_ROUND) {
      spend();
    }
  }

  void pushChoice(int at, int alternative) {
    int top = height;
    int[] frames = top < stack.length ? stack : growStack();
    frames[top] = alternative;
    frames[top + 1] = at - origin;
    frames[top + 2] = captureSize;
    frames[top + 3] = open;
    height = top + FRAME;
  }

  void commit() {
    height -= FRAME;
    count();
  }

  void pushCall(int next) {
    int top = height;
    int[] frames = top < stack.length ? stack : growStack();
    frames[top] = next;
    frames[top + 1] = IS_CALL;
    height = top + FRAME;
    count();
  }

  int popCall() {
    return stack[height -= FRAME];
  }

  /**
   * Drops the latest choice with the calls above it, and returns where it goes on; or {@link
   * #NO_MATCH}.
   */
  int backtrack() {
    int top = height;
    do {
      top -= FRAME;
    } while (top >= 0 && stack[top + 1] == IS_CALL);
    height = top;
    count();
    return top < 0 ? NO_MATCH : stack[top];
  }

  /** Forgets the captures since the choice that has just been dropped, and returns its place. */
  int restore() {
    int size = stack[height + 2];
    if (hasReturnedValues) {
      vm.setTop(slotOfValuesFrom(size, captureSize, vm.top()));
    }
    captureSize = size;
    open = stack[height + 3];
    return origin + stack[height + 1];
  }

  void openCapture(int at, int number) {
    int entry = captureSize;
    CaptureList.write(roomAt(entry), entry, number, at - origin, 0, CaptureList.OPEN, open);
    open = entry;
    captureSize = entry + CaptureList.WORDS;
  }

  void closeCapture(int at) {
    int[] list = captures;
    list[open + CaptureList.END] = at - origin;
    list[open + CaptureList.NEXT] = captureSize;
    open = list[open + CaptureList.PARENT];
  }

  void addCapture(int at, int number, int length) {
    int entry = captureSize;
    captureSize = entry + CaptureList.WORDS;
    CaptureList.write(
        roomAt(entry), entry, number, at - origin - length, at - origin, captureSize, open);
  }

  private void spend() {
    int steps = work / WORK_PER_STEP;
    spent += steps;
    work = 0;
    vm.charge(steps);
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
    int[] longer = vm.heap.arrays.jvm.ints(length);
    System.arraycopy(words, 0, longer, 0, words.length);
    recycle(words);
    return longer;
  }

  /** Making a long capture list anew took a tenth of such a match's time. */
  private void recycle(int[] words) {
    if (words.length > FIRST_WORDS) {
      vm.heap.arrays.jvm.recycle(words);
    }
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
    hasReturnedValues |= count > 0;
    if (!vm.reserve(1)) {
      throw vm.error("too many results in match-time capture");
    }
    return (int) end;
  }
}
