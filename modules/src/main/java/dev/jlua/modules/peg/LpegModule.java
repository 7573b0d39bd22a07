package dev.jlua.modules.peg;

import static dev.jlua.modules.peg.PatternValues.pushResult;
import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Faults;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.library.support.ArgumentCheck;
import dev.jlua.vm.library.support.FieldAccess;
import dev.jlua.vm.library.support.Library;
import dev.jlua.vm.library.support.LibraryText;
import dev.jlua.vm.library.support.ResultPusher;
import dev.jlua.vm.text.Bytes;
import org.jspecify.annotations.Nullable;

/** The functions of {@code lpeg}, and the operators of its patterns. */
public final class LpegModule extends Library {
  private enum Function {
    ptree,
    pcode,
    match,
    B,
    V,
    C,
    Cc,
    Cmt,
    Cb,
    Carg,
    Cp,
    Cs,
    Ct,
    Cf,
    Cg,
    P,
    S,
    R,
    locale,
    version,
    setmaxstack,
    type,
    __mul,
    __add,
    __pow,
    __len,
    __div,
    __unm,
    __sub
  }

  private static final Function[] FUNCTIONS = Function.values();
  private static final int MAX_BEHIND = 255;

  /** Each class's name, and then the first and last byte of each of its ranges. */
  private static final String[] CLASSES = {
    "alnum",
    "09AZaz",
    "alpha",
    "AZaz",
    "cntrl",
    "\0\37\177\177",
    "digit",
    "09",
    "graph",
    "!~",
    "lower",
    "az",
    "print",
    " ~",
    "punct",
    "!/:@[`{~",
    "space",
    "\t\r  ",
    "upper",
    "AZ",
    "xdigit",
    "09AFaf"
  };

  private int maxDepth = PegMachine.DEFAULT_MAX_DEPTH;

  /** Null while it is in use: a capture's function may match too. */
  private @Nullable PegMachine idleMachine;

  private LpegModule() {
    super("lpeg", FUNCTIONS);
  }

  public static Library create() {
    return new LpegModule();
  }

  @Override
  public void open(Vm vm) {
    long metatable = FieldAccess.pushRegistered(vm, PatternValues.TYPE_NAME);
    defineAll(vm, metatable, Function.__mul.ordinal(), FUNCTIONS.length);
    FieldAccess.set(vm, metatable, "__index", openTable(vm, Function.__mul.ordinal()));
    vm.set(vm.top() - 2, vm.pop());
  }

  @Override
  public int call(Vm vm, int id) {
    return id == Function.match.ordinal() ? match(vm) : callOther(vm, FUNCTIONS[id]);
  }

  private int callOther(Vm vm, Function function) {
    return switch (function) {
      case ptree, pcode -> throw vm.error("function only implemented in debug mode");
      case match -> match(vm);
      case version -> ResultPusher.text(vm, "1.0.2");
      case type ->
          ResultPusher.text(
              vm, PatternValues.payloadOf(vm, vm.argument(1)) == null ? null : "pattern");
      case setmaxstack -> {
        maxDepth = within(vm, 1, 1, Integer.MAX_VALUE / 100, "out of range");
        yield 0;
      }
      case locale -> locale(vm);
      case P -> {
        ArgumentCheck.any(vm, 1);
        node(vm, 1);
        yield ResultPusher.value(vm, vm.argument(1));
      }
      case S -> pushResult(vm, PegNode.oneOf(bytesOf(vm)), 0);
      case R -> pushResult(vm, PegNode.oneOf(ranges(vm)), 0);
      case B -> behind(vm);
      case V -> variable(vm);
      case C -> capture(vm, Capture.Type.TEXT, NIL);
      case Cs -> capture(vm, Capture.Type.SUBSTITUTION, NIL);
      case Ct -> capture(vm, Capture.Type.TABLE, NIL);
      case Cf -> capture(vm, Capture.Type.FOLD, ArgumentCheck.function(vm, 2));
      case Cg ->
          capture(
              vm,
              ArgumentCheck.isAbsent(vm, 2) ? Capture.Type.GROUP : Capture.Type.NAMED_GROUP,
              vm.argument(2));
      case Cp -> pushResult(vm, emptyCapture(Capture.Type.POSITION, NIL), 0);
      case Cb -> pushResult(vm, emptyCapture(Capture.Type.BACK, ArgumentCheck.any(vm, 1)), 1);
      case Carg ->
          pushResult(
              vm,
              emptyCapture(
                  Capture.Type.ARGUMENT,
                  Values.number(within(vm, 1, 1, Short.MAX_VALUE, "invalid argument index"))),
              0);
      case Cc -> constants(vm);
      case Cmt -> {
        long callee = ArgumentCheck.function(vm, 2);
        yield pushResult(vm, PegNode.matchTime(node(vm, 1), callee), 2);
      }
      case __mul -> pushResult(vm, PegNode.sequence(node(vm, 1), node(vm, 2)), 2);
      case __add, __sub -> {
        PegNode result =
            function == Function.__add
                ? PegNode.choice(node(vm, 1), node(vm, 2))
                : PegNode.difference(node(vm, 1), node(vm, 2));
        yield pushResult(vm, result, result.type == PegNode.Type.SET ? 0 : 2);
      }
      case __len -> pushResult(vm, PegNode.around(PegNode.Type.AND, node(vm, 1), 0), 1);
      case __unm -> pushResult(vm, PegNode.around(PegNode.Type.NOT, node(vm, 1), 0), 1);
      case __pow -> repetition(vm);
      case __div -> replacement(vm);
    };
  }

  private int match(Vm vm) {
    PegProgram program = PatternValues.program(vm);
    long subject = ArgumentCheck.string(vm, 2);
    int length = Strings.length(vm.heap, subject);
    long start = ArgumentCheck.wide(vm, 3, 1);
    int from = (int) (start > 0 ? Math.min(start - 1, length) : Math.max(length + start, 0));
    PegMachine machine = idleMachine == null ? new PegMachine(vm) : idleMachine;
    idleMachine = null;
    try {
      return machine.match(program, subject, from, maxDepth);
    } finally {
      idleMachine = machine;
    }
  }

  private static PegNode node(Vm vm, int position) {
    return PatternValues.argument(vm, position).node;
  }

  private static int within(Vm vm, int position, int least, int most, String problem) {
    long number = ArgumentCheck.wide(vm, position);
    ArgumentCheck.require(vm, number >= least && number <= most, position, problem);
    return (int) number;
  }

  private static int capture(Vm vm, Capture.Type type, long value) {
    return pushResult(
        vm, PegNode.capture(new Capture(type, value), node(vm, 1)), value == NIL ? 1 : 2);
  }

  private static PegNode emptyCapture(Capture.Type type, long value) {
    return PegNode.capture(new Capture(type, value), PegNode.TRUE);
  }

  private static int constants(Vm vm) {
    int count = vm.argumentCount();
    PegNode all = PegNode.TRUE;
    for (int position = 1; position <= count; position++) {
      all = PegNode.sequence(all, emptyCapture(Capture.Type.CONSTANT, vm.argument(position)));
    }
    return pushResult(vm, count > 1 ? PegNode.capture(Capture.GROUP, all) : all, count);
  }

  private static int variable(Vm vm) {
    ArgumentCheck.require(vm, !ArgumentCheck.isAbsent(vm, 1), 1, "non-nil value expected");
    vm.set(vm.base(), PatternValues.asKey(vm, vm.argument(1)));
    return pushResult(vm, PegNode.call(vm.argument(1)), 1);
  }

  private static int behind(Vm vm) {
    PegNode operand = node(vm, 1);
    int length = operand == PegNode.FALSE ? 0 : operand.length;
    ArgumentCheck.require(vm, length != PegNode.VARIES, 1, "pattern may not have fixed length");
    ArgumentCheck.require(vm, !operand.hasCaptures, 1, "pattern have captures");
    ArgumentCheck.require(vm, length <= MAX_BEHIND, 1, "pattern too long to look behind");
    return pushResult(vm, PegNode.around(PegNode.Type.BEHIND, operand, 0), 1);
  }

  private static int repetition(Vm vm) {
    int count = Math.max(-Integer.MAX_VALUE, ArgumentCheck.integer(vm, 2));
    PegNode body = node(vm, 1);
    if (count >= 0 && body.outlook.mayBeEmpty()) {
      throw vm.error("loop body may accept empty string");
    }
    return pushResult(
        vm,
        PegNode.around(
            count < 0 ? PegNode.Type.AT_MOST : PegNode.Type.AT_LEAST, body, Math.abs(count)),
        1);
  }

  private static int replacement(Vm vm) {
    long value = vm.argument(2);
    return switch (Values.type(value)) {
      case FUNCTION -> capture(vm, Capture.Type.FUNCTION, value);
      case TABLE -> capture(vm, Capture.Type.QUERY, value);
      case STRING -> capture(vm, Capture.Type.FORMAT, value);
      case NUMBER -> {
        int number = ArgumentCheck.integer(vm, 2);
        ArgumentCheck.require(vm, number >= 0 && number <= Short.MAX_VALUE, 1, "invalid number");
        yield capture(vm, Capture.Type.NUMBERED, Values.number(number));
      }
      default -> throw Faults.badArgument(vm, 2, "invalid replacement value");
    };
  }

  private static SymbolSet bytesOf(Vm vm) {
    long text = ArgumentCheck.string(vm, 1);
    int length = Strings.length(vm.heap, text);
    vm.charge(length / Bytes.BYTES_PER_STEP);
    long[] bits = new long[4];
    for (int at = 0; at < length; at++) {
      int member = LibraryText.byteAt(vm, text, at) & 0xFF;
      bits[member >> 6] |= 1L << member;
    }
    return new SymbolSet(bits[0], bits[1], bits[2], bits[3], false);
  }

  private static SymbolSet ranges(Vm vm) {
    SymbolSet set = SymbolSet.NONE;
    for (int position = 1; position <= vm.argumentCount(); position++) {
      long range = ArgumentCheck.string(vm, position);
      ArgumentCheck.require(
          vm, Strings.length(vm.heap, range) == 2, position, "range must have two characters");
      set =
          set.or(
              SymbolSet.range(
                  LibraryText.byteAt(vm, range, 0) & 0xFF,
                  LibraryText.byteAt(vm, range, 1) & 0xFF));
    }
    return set;
  }

  private static int locale(Vm vm) {
    long table =
        ArgumentCheck.isAbsent(vm, 1)
            ? FieldAccess.pushTable(vm, 0, CLASSES.length / 2)
            : ArgumentCheck.table(vm, 1);
    for (int index = 0; index < CLASSES.length; index += 2) {
      SymbolSet set = SymbolSet.NONE;
      for (int at = 0; at < CLASSES[index + 1].length(); at += 2) {
        set =
            set.or(
                SymbolSet.range(CLASSES[index + 1].charAt(at), CLASSES[index + 1].charAt(at + 1)));
      }
      pushResult(vm, PegNode.oneOf(set), 0);
      FieldAccess.assign(vm, table, CLASSES[index], vm.pop());
    }
    return ResultPusher.value(vm, table);
  }
}
