package dev.jlua.modules.mime;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.library.support.ArgumentCheck;
import dev.jlua.vm.library.support.BinaryNumbers;
import dev.jlua.vm.library.support.FieldAccess;
import dev.jlua.vm.library.support.Library;
import dev.jlua.vm.library.support.LibraryText;
import dev.jlua.vm.library.support.ResultPusher;
import dev.jlua.vm.text.Bytes;

/**
 * The functions of {@code mime.core}. Each takes what the last piece left over, and the next piece
 * or nil.
 */
public final class MimeModule extends Library {
  private enum Function {
    dot,
    b64,
    eol,
    qp,
    qpwrp,
    unb64,
    unqp,
    wrp
  }

  private static final Function[] FUNCTIONS = Function.values();
  private static final String CRLF = "\r\n";
  private static final int LINE_LENGTH = 76;

  private MimeModule() {
    super("mime", FUNCTIONS);
  }

  public static Library create() {
    return new MimeModule();
  }

  @Override
  public void open(Vm vm) {
    long table = FieldAccess.pushTable(vm, 0, 0);
    defineAll(vm, table, 0, FUNCTIONS.length);
    FieldAccess.set(vm, table, "_VERSION", vm.string("MIME 1.0.3"));
  }

  @Override
  public int call(Vm vm, int id) {
    return switch (FUNCTIONS[id]) {
      case b64 -> recode(vm, Recoder.Way.TO_BASE64);
      case unb64 -> recode(vm, Recoder.Way.FROM_BASE64);
      case qp -> recode(vm, Recoder.Way.TO_QUOTED);
      case unqp -> recode(vm, Recoder.Way.FROM_QUOTED);
      case dot, eol, wrp, qpwrp -> filterLines(vm, FUNCTIONS[id]);
    };
  }

  private static int recode(Vm vm, Recoder.Way way) {
    if (ArgumentCheck.isAbsent(vm, 1)) {
      return ResultPusher.value(vm, NIL) + ResultPusher.value(vm, NIL);
    }
    Recoder recoder =
        new Recoder(vm, way, way == Recoder.Way.TO_QUOTED ? ArgumentCheck.text(vm, 3, CRLF) : CRLF);
    int start = vm.buffer.size();
    recoder.add(ArgumentCheck.string(vm, 1));
    if (ArgumentCheck.isAbsent(vm, 2)) {
      recoder.finish();
      return ResultPusher.value(vm, vm.buffer.size() == start ? NIL : vm.buffer.finish(start))
          + ResultPusher.value(vm, NIL);
    }
    recoder.add(ArgumentCheck.string(vm, 2));
    return ResultPusher.value(vm, vm.buffer.finish(start)) + ResultPusher.value(vm, recoder.rest());
  }

  /** The state is a number: the room left in the line, or what the last bytes were. */
  private static int filterLines(Vm vm, Function function) {
    int state = ArgumentCheck.integer(vm, 1);
    long text = ArgumentCheck.isAbsent(vm, 2) ? NIL : ArgumentCheck.string(vm, 2);
    boolean wraps = function == Function.wrp || function == Function.qpwrp;
    int width = wraps ? ArgumentCheck.integer(vm, 3, LINE_LENGTH) : 0;
    String lineEnd =
        function == Function.eol
            ? ArgumentCheck.text(vm, 3, CRLF)
            : function == Function.qpwrp ? "=" + CRLF : CRLF;
    if (text == NIL) {
      return ResultPusher.text(vm, wraps && state < width ? lineEnd : null)
          + ResultPusher.number(vm, function == Function.dot ? 2 : width);
    }
    int start = vm.buffer.size();
    for (int at = 0; at < Strings.length(vm.heap, text); at++) {
      if (at % Bytes.BYTES_PER_STEP == 0) {
        vm.charge(1 + lineEnd.length());
      }
      int next = LibraryText.byteAt(vm, text, at);
      state =
          wraps
              ? wrap(vm, next, state, width, lineEnd)
              : function == Function.dot
                  ? stuff(vm, next, state)
                  : normalize(vm, next, state, lineEnd);
    }
    return ResultPusher.value(vm, vm.buffer.finish(start)) + ResultPusher.number(vm, state);
  }

  private static int wrap(Vm vm, int next, int room, int width, String lineBreak) {
    if (next == '\r' || next == '\n') {
      LibraryText.append(vm, next == '\n' ? CRLF : "");
      return next == '\n' ? width : room;
    }
    // A quoted line needs room for its soft break, and keeps a quoted byte in one piece.
    boolean breaks = room <= (lineBreak.equals(CRLF) ? 0 : next == '=' ? 3 : 1);
    LibraryText.append(vm, breaks ? lineBreak : "");
    vm.buffer.append(next);
    return (breaks ? width : room) - 1;
  }

  /** Doubles a dot at the start of a line. The state is how much of a CRLF has just passed. */
  private static int stuff(Vm vm, int next, int state) {
    BinaryNumbers.fill(vm.buffer, next, next == '.' && state == 2 ? 2 : 1);
    return next == '\r' ? 1 : next == '\n' && state == 1 ? 2 : 0;
  }

  /** The state is the last byte, if that has started a line break. */
  private static int normalize(Vm vm, int next, int last, String lineEnd) {
    if (next != '\r' && next != '\n') {
      vm.buffer.append(next);
      return 0;
    }
    boolean isSecond = last == '\r' || last == '\n';
    LibraryText.append(vm, !isSecond || next == last ? lineEnd : "");
    return isSecond ? 0 : next;
  }
}
