package dev.jlua.modules.peg;

import static dev.jlua.modules.peg.CaptureList.END;
import static dev.jlua.modules.peg.CaptureList.NEXT;
import static dev.jlua.modules.peg.CaptureList.START;
import static dev.jlua.modules.peg.CaptureList.WORDS;
import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.library.support.ArgumentCheck;
import dev.jlua.vm.library.support.FieldAccess;
import dev.jlua.vm.library.support.LibraryText;
import dev.jlua.vm.library.support.ResultPusher;
import dev.jlua.vm.text.Ascii;
import dev.jlua.vm.text.Bytes;

/** Turns the entries of a {@link CaptureList} into values on the Lua stack. */
final class CaptureEvaluator {
  private static final int MAX_DEPTH = 200;

  /** So many levels take no more of the Java stack than a call from Java to Lua does. */
  private static final int LEVELS_PER_NESTING = 8;

  private static final int MAX_VALUES = 7996;

  private static final int FIRST_EXTRA_ARGUMENT = 4;
  private static final Capture[] NO_CAPTURES = {};

  private final Vm vm;
  private final PegMachine machine;
  private Capture[] captures = NO_CAPTURES;
  private long subject;
  private int argumentCount;
  private int depth;

  CaptureEvaluator(Vm vm, PegMachine machine) {
    this.vm = vm;
    this.machine = machine;
  }

  void begin(PegProgram program, long matched) {
    captures = program.captures;
    subject = matched;
    argumentCount = vm.argumentCount();
    depth = 0;
  }

  void end() {
    captures = NO_CAPTURES;
  }

  private Capture captureAt(int entry) {
    return captures[machine.captures[entry + CaptureList.NUMBER]];
  }

  private int word(int entry, int which) {
    return machine.captures[entry + which];
  }

  /** Pushes the values of the captures from one entry up to another, and returns their count. */
  int pushAll(int first, int end) {
    int count = 0;
    for (int entry = first; entry < end; entry = word(entry, NEXT)) {
      count += push(entry);
    }
    return count;
  }

  /** Leaves the results of a match-time capture's function on the stack. */
  void callAtMatchTime(int entry) {
    int slot = vm.top();
    vm.push(captureAt(entry).value(), subject);
    vm.push(Values.number(word(entry, END) + 1));
    pushNested(entry);
    vm.charge(1);
    vm.call(slot, Vm.ALL_RESULTS);
  }

  private int push(int entry) {
    if (vm.argumentCount() > MAX_VALUES) {
      throw vm.error("stack overflow (too many captures)");
    }
    Capture capture = captureAt(entry);
    if (capture.type() == Capture.Type.TEXT && word(entry, NEXT) == entry + WORDS) {
      return pushMatch(entry);
    }
    descend();
    int count = pushValues(entry, capture);
    ascend();
    return count;
  }

  private void descend() {
    if (depth++ > MAX_DEPTH) {
      throw vm.error("subcapture nesting too deep");
    }
    if (depth % LEVELS_PER_NESTING == 0) {
      vm.nest();
    }
    vm.charge(1);
  }

  private void ascend() {
    if (depth-- % LEVELS_PER_NESTING == 0) {
      vm.nesting--;
    }
  }

  private int pushValues(int entry, Capture capture) {
    int start = vm.buffer.size();
    return switch (capture.type()) {
      case TEXT -> pushMatch(entry) + pushAll(entry + WORDS, word(entry, NEXT));
      case POSITION -> ResultPusher.number(vm, word(entry, START) + 1);
      case CONSTANT -> ResultPusher.value(vm, capture.value());
      case RETURNED -> ResultPusher.value(vm, vm.get(word(entry, END)));
      case ARGUMENT -> pushArgument(capture.number());
      case BACK -> pushNested(findGroup(entry, capture.value()));
      case GROUP -> pushNested(entry);
      case NAMED_GROUP -> 0;
      case TABLE -> pushTable(entry);
      case FOLD -> fold(entry, capture.value());
      case FUNCTION -> call(entry, capture.value());
      case QUERY -> query(entry, capture.value());
      case NUMBERED -> select(entry, capture.number());
      case SUBSTITUTION, FORMAT -> {
        appendText(entry, capture);
        yield ResultPusher.value(vm, vm.buffer.finish(start));
      }
    };
  }

  private int pushMatch(int entry) {
    return ResultPusher.value(
        vm,
        LibraryText.slice(vm, subject, word(entry, START), word(entry, END) - word(entry, START)));
  }

  /** Pushes the values of what is nested in a capture; if there are none, its whole match. */
  private int pushNested(int entry) {
    int count = pushAll(entry + WORDS, word(entry, NEXT));
    return count > 0 ? count : pushMatch(entry);
  }

  /** Pushes the first of those, and returns it. */
  private long pushFirstNested(int entry) {
    int slot = vm.top();
    pushNested(entry);
    vm.setTop(slot + 1);
    return vm.get(slot);
  }

  private int pushArgument(int number) {
    if (FIRST_EXTRA_ARGUMENT - 1 + number > argumentCount) {
      throw vm.error("reference to absent extra argument #" + number);
    }
    return ResultPusher.value(vm, vm.argument(FIRST_EXTRA_ARGUMENT - 1 + number));
  }

  /**
   * Returns the latest group of a name that ends before an entry, and is in no other capture that
   * does.
   */
  private int findGroup(int reference, long name) {
    for (int entry = reference - WORDS; entry >= 0; entry -= WORDS) {
      vm.charge(1);
      while (word(entry, CaptureList.PARENT) != CaptureList.NONE
          && word(word(entry, CaptureList.PARENT), NEXT) <= reference) {
        entry = word(entry, CaptureList.PARENT);
      }
      Capture capture = captureAt(entry);
      if (capture.type() == Capture.Type.NAMED_GROUP
          && word(entry, NEXT) <= reference
          && vm.operators.equal(capture.value(), name)) {
        return entry;
      }
    }
    throw vm.error(
        "back reference '"
            + (ArgumentCheck.isText(name) ? ArgumentCheck.toText(vm, name) : "(null)")
            + "' not found");
  }

  private int pushTable(int entry) {
    int end = word(entry, NEXT);
    long table = FieldAccess.pushTable(vm, countOfPlainItems(entry + WORDS, end), 0);
    int top = vm.top();
    int length = 0;
    for (int inner = entry + WORDS; inner < end; inner = word(inner, NEXT)) {
      Capture capture = captureAt(inner);
      if (capture.type() == Capture.Type.NAMED_GROUP) {
        descend();
        vm.operators.assign(table, capture.value(), pushFirstNested(inner));
        ascend();
      } else {
        int count = push(inner);
        // From the last, as LPeg does: that decides where pairs finds them.
        for (int index = count; index > 0; index--) {
          Tables.setIndex(vm.heap, table, length + index, vm.get(top + index - 1));
        }
        length += count;
      }
      vm.setTop(top);
    }
    return 1;
  }

  /**
   * Returns how many items some captures give, if each surely gives one that is not nil; else 0.
   */
  private int countOfPlainItems(int first, int end) {
    int count = 0;
    for (int entry = first; entry < end; entry = word(entry, NEXT), count++) {
      Capture capture = captureAt(entry);
      boolean isPlain =
          switch (capture.type()) {
            case TEXT -> word(entry, NEXT) == entry + WORDS;
            case CONSTANT -> capture.value() != NIL;
            case POSITION, TABLE, SUBSTITUTION, FORMAT -> true;
            default -> false;
          };
      if (!isPlain) {
        return 0;
      }
    }
    return Math.min(count, 1 << 16);
  }

  private int fold(int entry, long function) {
    int slot = vm.top();
    int first = entry + WORDS;
    if (first == word(entry, NEXT) || push(first) == 0) {
      throw vm.error("no initial value for fold capture");
    }
    vm.setTop(slot + 1);
    for (int inner = word(first, NEXT); inner < word(entry, NEXT); inner = word(inner, NEXT)) {
      vm.push(vm.get(slot));
      vm.set(slot, function);
      push(inner);
      vm.charge(1);
      vm.call(slot, 1);
    }
    return 1;
  }

  private int call(int entry, long function) {
    int slot = vm.top();
    vm.push(function);
    pushNested(entry);
    vm.call(slot, Vm.ALL_RESULTS);
    return vm.top() - slot;
  }

  private int query(int entry, long table) {
    long value = vm.operators.index(table, pushFirstNested(entry));
    vm.pop();
    return value == NIL ? 0 : ResultPusher.value(vm, value);
  }

  private int select(int entry, int number) {
    if (number == 0) {
      return 0;
    }
    int slot = vm.top();
    if (pushNested(entry) < number) {
      throw vm.error("no capture '" + number + "'");
    }
    vm.set(slot, vm.get(slot + number - 1));
    vm.setTop(slot + 1);
    return 1;
  }

  private void appendText(int entry, Capture capture) {
    if (capture.type() == Capture.Type.FORMAT) {
      appendFormat(entry, capture.value());
      return;
    }
    int copied = word(entry, START);
    for (int inner = entry + WORDS; inner < word(entry, NEXT); inner = word(inner, NEXT)) {
      appendSubject(copied, word(inner, START));
      copied = word(inner, appendFirstValue(inner, "replacement") ? END : START);
    }
    appendSubject(copied, word(entry, END));
  }

  private void appendSubject(int from, int to) {
    vm.charge((to - from) / Bytes.BYTES_PER_STEP);
    vm.buffer.append(
        Strings.bytes(vm.heap, subject), Strings.offset(vm.heap, subject) + from, to - from);
  }

  /** Returns false if the capture has no value. */
  private boolean appendFirstValue(int entry, String role) {
    Capture capture = captureAt(entry);
    if (capture.type() == Capture.Type.SUBSTITUTION || capture.type() == Capture.Type.FORMAT) {
      descend();
      appendText(entry, capture);
      ascend();
      return true;
    }
    int slot = vm.top();
    if (push(entry) == 0) {
      return false;
    }
    long value = vm.get(slot);
    if (!ArgumentCheck.isText(value)) {
      throw vm.error("invalid " + role + " value (a " + Values.type(value).luaName() + ")");
    }
    vm.charge(Values.isString(value) ? Strings.length(vm.heap, value) / Bytes.BYTES_PER_STEP : 0);
    vm.buffer.appendValue(value);
    vm.setTop(slot);
    return true;
  }

  private void appendFormat(int entry, long format) {
    int length = Strings.length(vm.heap, format);
    vm.charge(length / Bytes.BYTES_PER_STEP);
    for (int at = 0; at < length; at++) {
      boolean isEscape = LibraryText.byteAt(vm, format, at) == '%';
      int next = LibraryText.byteAt(vm, format, isEscape ? ++at : at);
      if (isEscape && Ascii.isDigit(next)) {
        appendNumbered(entry, next - '0');
      } else {
        vm.buffer.append(next);
      }
    }
  }

  /** The captures in a plain one have numbers of their own, and those in any other have none. */
  private void appendNumbered(int entry, int number) {
    int inner = entry;
    for (int passed = 0; passed < number; passed++) {
      inner =
          inner == entry || captureAt(inner).type() == Capture.Type.TEXT
              ? inner + WORDS
              : word(inner, NEXT);
      if (inner == word(entry, NEXT)) {
        throw vm.error("invalid capture index (" + number + ")");
      }
    }
    if (inner == entry || captureAt(inner).type() == Capture.Type.TEXT) {
      appendSubject(word(inner, START), word(inner, END));
    } else if (!appendFirstValue(inner, "capture")) {
      throw vm.error("no values in capture index " + number);
    }
  }
}
