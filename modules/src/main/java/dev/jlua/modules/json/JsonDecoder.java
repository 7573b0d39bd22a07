package dev.jlua.modules.json;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.modules.json.JsonScanner.Token;
import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Vm;
import org.jspecify.annotations.Nullable;

/**
 * Makes Lua values of JSON text. Each open object or array has a frame on the Lua stack.
 *
 * <pre>
 * object   the outer frame's slot   its table          the key that waits for its value
 * array    the outer frame's slot   its table or nil   how many items that has   the items after those
 * </pre>
 *
 * <p>A short array gets its table at its end, in its final size. An object grows key by key, as in
 * the C module, since {@code pairs} shows that.
 */
final class JsonDecoder {
  private static final int TABLE = 1;
  private static final int KEY_OR_COUNT = 2;
  private static final int ITEMS = 3;
  private static final int MAX_WAITING_ITEMS = 64;
  private static final int NO_FRAME = -1;

  private final Vm vm;
  private final JsonScanner scanner;
  private final long nullValue;
  private final int maxDepth;
  private int frame = NO_FRAME;
  private int depth;

  JsonDecoder(Vm vm, long text, JsonSettings settings, long nullValue) {
    this.vm = vm;
    this.scanner = new JsonScanner(vm, text, settings.decodesOddNumbers);
    this.nullValue = nullValue;
    this.maxDepth = Math.min(settings.decodeDepth, JsonSettings.MAX_DEPTH);
  }

  /** Pushes the value. */
  void decode() throws JsonFault {
    try {
      for (Token token = scanner.next(); token != null; ) {
        token =
            token == Token.T_OBJ_BEGIN || token == Token.T_ARR_BEGIN
                ? open(token == Token.T_OBJ_BEGIN)
                : pushPlain(token);
        while (token == null && frame != NO_FRAME) {
          token = afterValue();
        }
      }
      Token last = scanner.next();
      if (last != Token.T_END) {
        throw scanner.unexpected("the end", last);
      }
    } finally {
      scanner.charge();
    }
  }

  // These return the first token of the next value, or null if they have pushed a whole one.

  private @Nullable Token pushPlain(Token token) throws JsonFault {
    if (token != Token.T_STRING
        && token != Token.T_NUMBER
        && token != Token.T_BOOLEAN
        && token != Token.T_NULL) {
      throw scanner.unexpected("value", token);
    }
    vm.push(token == Token.T_NULL ? nullValue : scanner.value);
    return null;
  }

  private @Nullable Token open(boolean isObject) throws JsonFault {
    if (++depth > maxDepth) {
      throw new JsonFault(
          "Found too many nested data structures (" + depth + ") at character " + scanner.place());
    }
    vm.push(Values.number(frame));
    frame = vm.top() - 1;
    vm.push(isObject ? Tables.create(vm.heap) : NIL, Values.number(0));
    Token first = scanner.next();
    if (first == (isObject ? Token.T_OBJ_END : Token.T_ARR_END)) {
      return close();
    }
    return isObject ? afterKey(first) : first;
  }

  private Token afterKey(Token key) throws JsonFault {
    if (key != Token.T_STRING) {
      throw scanner.unexpected("object key string", key);
    }
    vm.set(frame + KEY_OR_COUNT, scanner.value);
    Token colon = scanner.next();
    if (colon != Token.T_COLON) {
      throw scanner.unexpected("colon", colon);
    }
    return scanner.next();
  }

  private @Nullable Token afterValue() throws JsonFault {
    long key = vm.get(frame + KEY_OR_COUNT);
    boolean isObject = Values.isString(key);
    if (isObject) {
      Tables.set(vm.heap, vm.get(frame + TABLE), key, vm.pop());
    } else if (vm.top() - frame - ITEMS == MAX_WAITING_ITEMS) {
      storeItems();
    }
    Token token = scanner.next();
    if (token == Token.T_COMMA) {
      return isObject ? afterKey(scanner.next()) : scanner.next();
    }
    if (token != (isObject ? Token.T_OBJ_END : Token.T_ARR_END)) {
      throw scanner.unexpected(isObject ? "comma or object end" : "comma or array end", token);
    }
    return close();
  }

  private void storeItems() {
    int count = vm.top() - frame - ITEMS;
    if (vm.get(frame + TABLE) == NIL) {
      vm.set(frame + TABLE, Tables.create(vm.heap, count, 0));
    }
    int stored = (int) Values.toDouble(vm.get(frame + KEY_OR_COUNT));
    for (int index = 0; index < count; index++) {
      Tables.setIndex(
          vm.heap, vm.get(frame + TABLE), stored + index + 1, vm.get(frame + ITEMS + index));
    }
    vm.set(frame + KEY_OR_COUNT, Values.number(stored + count));
    vm.setTop(frame + ITEMS);
  }

  private @Nullable Token close() {
    if (!Values.isString(vm.get(frame + KEY_OR_COUNT))) {
      storeItems();
    }
    int outer = (int) Values.toDouble(vm.get(frame));
    vm.set(frame, vm.get(frame + TABLE));
    vm.setTop(frame + 1);
    frame = outer;
    depth--;
    return null;
  }
}
