package dev.jlua.vm.library.string;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.function.Closures;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.hint.Inlined;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.interpreter.operation.TextBuffer;
import dev.jlua.vm.library.support.ArgumentCheck;
import dev.jlua.vm.library.support.Library;
import dev.jlua.vm.library.support.LibraryText;
import dev.jlua.vm.library.support.ResultPusher;
import dev.jlua.vm.text.Ascii;
import dev.jlua.vm.text.Bytes;
import dev.jlua.vm.text.Matcher;

/** The string functions that take a pattern. */
final class PatternFunctions {
  /** The values that a {@code gmatch} iterator keeps. */
  private static final int SUBJECT = 0;

  private static final int PATTERN = 1;
  private static final int NEXT_INDEX = 2;

  private final Vm vm;
  private final Heap heap;
  private final TextBuffer buffer;
  private final Matcher matcher;

  PatternFunctions(Vm vm) {
    this.vm = vm;
    this.heap = vm.heap;
    this.buffer = vm.buffer;
    this.matcher = vm.matcher();
  }

  int find() {
    long subject = ArgumentCheck.string(vm, 1);
    long pattern = ArgumentCheck.string(vm, 2);
    byte[] bytes = Strings.bytes(heap, subject);
    int origin = Strings.offset(heap, subject);
    int limit = origin + Strings.length(heap, subject);
    int from = origin + startIndex(limit - origin);
    if (Values.isTruthy(vm.argument(4)) || !hasSpecials(pattern)) {
      return findPlain(bytes, origin, limit, from, pattern);
    }
    if (!matcher.search(bytes, origin, limit, from, use(pattern))) {
      return ResultPusher.value(vm, NIL);
    }
    pushSpan(matcher.start() - origin, matcher.end() - origin);
    return 2 + (matcher.captureCount() == 0 ? 0 : pushCaptures(bytes, origin));
  }

  private int findPlain(byte[] subject, int origin, int limit, int from, long word) {
    int length = Strings.length(heap, word);
    int found =
        Bytes.find(
            subject,
            from,
            limit,
            Strings.bytes(heap, word),
            Strings.offset(heap, word),
            length,
            vm);
    return found < 0
        ? ResultPusher.value(vm, NIL)
        : pushSpan(found - origin, found - origin + length);
  }

  @Inlined
  private boolean hasSpecials(long pattern) {
    return Matcher.hasSpecials(
        Strings.bytes(heap, pattern), Strings.offset(heap, pattern), Strings.length(heap, pattern));
  }

  int match() {
    long subject = ArgumentCheck.string(vm, 1);
    long pattern = ArgumentCheck.string(vm, 2);
    byte[] bytes = Strings.bytes(heap, subject);
    int origin = Strings.offset(heap, subject);
    int limit = origin + Strings.length(heap, subject);
    int from = origin + startIndex(limit - origin);
    return matcher.search(bytes, origin, limit, from, use(pattern))
        ? pushCaptures(bytes, origin)
        : ResultPusher.value(vm, NIL);
  }

  /** {@code gmatch}, whose iterator is the given function of a library. */
  static int startIteration(Vm vm, Library library, int id) {
    long subject = ArgumentCheck.string(vm, 1);
    long pattern = ArgumentCheck.string(vm, 2);
    long iterator = vm.newNative(library, id, 3);
    Closures.setUpvalue(vm.heap, iterator, SUBJECT, subject);
    Closures.setUpvalue(vm.heap, iterator, PATTERN, pattern);
    Closures.setUpvalue(vm.heap, iterator, NEXT_INDEX, Values.number(0));
    return ResultPusher.value(vm, iterator);
  }

  int continueIteration() {
    long iterator = vm.callee();
    long subject = Closures.upvalue(heap, iterator, SUBJECT);
    long pattern = Closures.upvalue(heap, iterator, PATTERN);
    int index = (int) Values.toDouble(Closures.upvalue(heap, iterator, NEXT_INDEX));
    byte[] bytes = Strings.bytes(heap, subject);
    int origin = Strings.offset(heap, subject);
    int length = Strings.length(heap, subject);
    // A leading ^ is no anchor here, so the pattern needs a name of its own.
    if (matcher.useNamed(~pattern, heap.markings) == Matcher.UNKNOWN_NAME) {
      lookUp(pattern, ~pattern, 0);
    }
    if (index > length || !matcher.search(bytes, origin, origin + length, origin + index, false)) {
      return 0;
    }
    int next = Math.max(matcher.end(), matcher.start() + 1) - origin;
    Closures.setUpvalue(heap, iterator, NEXT_INDEX, Values.number(next));
    return pushCaptures(bytes, origin);
  }

  /** {@code gsub}. */
  int substitute() {
    long subject = ArgumentCheck.string(vm, 1);
    long pattern = ArgumentCheck.string(vm, 2);
    int most = ArgumentCheck.integer(vm, 4, Integer.MAX_VALUE);
    long replacement = vm.argument(3);
    boolean isTemplate = ArgumentCheck.isText(replacement);
    boolean isLookup = Values.isTable(replacement) || Values.isFunction(replacement);
    ArgumentCheck.require(vm, isTemplate || isLookup, 3, "string/function/table expected");
    replacement = isTemplate ? ArgumentCheck.string(vm, 3) : replacement;

    byte[] bytes = Strings.bytes(heap, subject);
    int origin = Strings.offset(heap, subject);
    int limit = origin + Strings.length(heap, subject);
    int resultStart = buffer.size();
    int copiedUpTo = origin;
    int count = 0;
    boolean anchored = use(pattern);
    int from = origin;
    while (count < most && from <= limit && matcher.search(bytes, origin, limit, from, anchored)) {
      int start = matcher.start();
      int end = matcher.end();
      buffer.append(bytes, copiedUpTo, start - copiedUpTo);
      int before = buffer.size();
      if (isTemplate) {
        appendTemplate(replacement, bytes, origin);
      } else {
        appendLookup(replacement, bytes, origin);
        // Lua code may have run, and matched other patterns.
        use(pattern);
      }
      vm.charge((buffer.size() - before) / Bytes.BYTES_PER_STEP);
      count++;
      copiedUpTo = end;
      from = anchored ? limit + 1 : Math.max(end, start + 1);
    }
    if (count == 0) {
      vm.push(subject);
    } else {
      vm.charge((limit - origin) / Bytes.BYTES_PER_STEP);
      buffer.append(bytes, copiedUpTo, limit - copiedUpTo);
      vm.push(buffer.finish(resultStart));
    }
    return 1 + ResultPusher.number(vm, count);
  }

  private void appendTemplate(long template, byte[] subject, int origin) {
    byte[] bytes = Strings.bytes(heap, template);
    int at = Strings.offset(heap, template);
    int limit = at + Strings.length(heap, template);
    while (at < limit) {
      int sign = Bytes.indexOf(bytes, at, limit, (byte) '%');
      buffer.append(bytes, at, sign - at);
      if (sign < limit) {
        appendEscape(sign + 1 < limit ? bytes[sign + 1] : 0, subject, origin);
      }
      at = sign + 2;
    }
  }

  private void appendEscape(int character, byte[] subject, int origin) {
    int capture = character - '1';
    vm.charge(1);
    if (!Ascii.isDigit(character)) {
      buffer.append(character);
    } else if (character == '0' || (capture == 0 && matcher.captureCount() == 0)) {
      buffer.append(subject, matcher.start(), matcher.end() - matcher.start());
    } else if (capture >= matcher.captureCount()) {
      throw vm.error("invalid capture index");
    } else if (matcher.captureLength(capture) == Matcher.POSITION) {
      buffer.appendValue(capture(capture, subject, origin));
    } else {
      buffer.append(subject, matcher.captureStart(capture), matcher.captureLength(capture));
    }
  }

  /** Appends what a function or a table gives for the match. */
  private void appendLookup(long replacement, byte[] subject, int origin) {
    int start = matcher.start();
    int end = matcher.end();
    int slot = vm.top();
    if (Values.isTable(replacement)) {
      vm.push(capture(0, subject, origin));
      vm.set(slot, vm.operators.index(replacement, vm.get(slot)));
    } else {
      vm.push(replacement);
      pushCaptures(subject, origin);
      vm.call(slot, 1);
    }
    long value = vm.get(slot);
    if (ArgumentCheck.isText(value)) {
      buffer.appendValue(value);
    } else if (Values.isTruthy(value)) {
      throw vm.error("invalid replacement value (a " + Values.type(value).luaName() + ")");
    } else {
      buffer.append(subject, start, end - start);
    }
    vm.pop();
  }

  /**
   * Gives the matcher a pattern, and returns whether it is anchored. A string's address names its
   * pattern, until the collector may have freed the string.
   */
  @Inlined
  private boolean use(long pattern) {
    int anchorLength = matcher.useNamed(pattern, heap.markings);
    return (anchorLength == Matcher.UNKNOWN_NAME ? lookUp(pattern) : anchorLength) == 1;
  }

  private int lookUp(long pattern) {
    boolean isAnchored =
        Strings.length(heap, pattern) > 0
            && Strings.bytes(heap, pattern)[Strings.offset(heap, pattern)] == '^';
    return lookUp(pattern, pattern, isAnchored ? 1 : 0);
  }

  private int lookUp(long pattern, long name, int anchorLength) {
    matcher.use(
        Strings.bytes(heap, pattern),
        Strings.offset(heap, pattern) + anchorLength,
        Strings.length(heap, pattern) - anchorLength);
    matcher.name(name, heap.markings, anchorLength);
    return anchorLength;
  }

  /** The index from 0 at which the third argument says to start. */
  @Inlined
  private int startIndex(int length) {
    return (int)
        Math.min(
            Math.max(LibraryText.position(ArgumentCheck.wide(vm, 3, 1), length) - 1, 0), length);
  }

  private int pushSpan(int startIndex, int endIndex) {
    vm.push(Values.number(startIndex + 1), Values.number(endIndex));
    return 2;
  }

  private int pushCaptures(byte[] subject, int origin) {
    int count = Math.max(matcher.captureCount(), 1);
    for (int capture = 0; capture < count; capture++) {
      vm.push(capture(capture, subject, origin));
    }
    return count;
  }

  /** A capture as a value. A pattern that has none captures the whole match. */
  @Inlined
  private long capture(int capture, byte[] subject, int origin) {
    boolean whole = matcher.captureCount() == 0;
    int start = whole ? matcher.start() : matcher.captureStart(capture);
    int length = whole ? matcher.end() - start : matcher.captureLength(capture);
    return length == Matcher.POSITION
        ? Values.number(start - origin + 1)
        : vm.slice(subject, start, length);
  }
}
