package dev.jlua.vm.jit.runtime;

import dev.jlua.chunk.Instruction;
import dev.jlua.vm.heap.CompiledCode;
import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.Proto;
import dev.jlua.vm.heap.function.Closures;
import dev.jlua.vm.heap.function.QuickClosures;
import dev.jlua.vm.heap.table.ConstructorLayout;
import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.heap.value.Frames;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Interpreter;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.interpreter.decode.Feedback;
import org.jspecify.annotations.Nullable;

/**
 * How to write the Lua stack for one place in a unit, when something looks at it or the interpreter
 * takes over: the slots, the frames of inlined calls, and objects whose making was put off.
 *
 * <p>Compiled code first sets the values aside, by {@link #keep}. It counts them in the upper half
 * of a <em>token</em>, whose lower half is the exit's number. A <em>source</em> is the place of
 * such a value, or the complement of a constant's. Slots and bases count from the base of the
 * unit's own frame.
 */
public final class Exit {
  public static final int NO_SOURCE = Integer.MIN_VALUE;

  private static final int ONE_VALUE = 1 << 16;

  /**
   * The innermost frame.
   *
   * @param top the thread's top, or -1 to leave that
   * @param isCounted whether the instruction has been counted for a hook, though it has not run
   */
  public record Place(int base, int pc, int top, int nesting, boolean isCounted) {}

  /**
   * A frame below that.
   *
   * @param pcallNesting for the frame of a {@code pcall}, its nesting; else -1
   */
  public record Caller(int base, int position, int tailCalls, int pcallNesting) {}

  /** A reserved cell, with the sources of its reference, its metatable and its words. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  public record Table(
      int table, int arraySize, int nodeCount, long meta, int metatable, int[] words) {}

  /** A reserved closure: its source, and the frame and instruction that have made it. */
  public record Closure(int source, int base, int pc) {}

  /** How many values compiled code sets aside. */
  public final int keptCount;

  private final Reason reason;
  private final Place place;
  private final Caller[] callers;
  private final int[] slots;
  private final Table[] tables;
  private final @Nullable Closure closure;
  private final long[] constants;

  public Exit(
      Reason reason,
      Place place,
      Caller[] callers,
      int[] slots,
      Table[] tables,
      @Nullable Closure closure,
      long[] constants,
      int keptCount) {
    this.reason = reason;
    this.place = place;
    this.callers = callers;
    this.slots = slots;
    this.tables = tables;
    this.closure = closure;
    this.constants = constants;
    this.keptCount = keptCount;
  }

  static int keep(int token, long value, Unit unit) {
    unit.vm.kept[token / ONE_VALUE] = value;
    return token + ONE_VALUE;
  }

  static int keepNumber(int token, double value, Unit unit) {
    return keep(token, Values.number(value), unit);
  }

  static int keepWhole(int token, long value, Unit unit) {
    return keep(token, Values.number((double) value), unit);
  }

  /** Leaves the unit's frames to the interpreter. */
  static long take(int token, Exit[] exits, Unit unit, int base, int frame) {
    return RuntimeSlowPaths.takeExit(exits[token % ONE_VALUE], unit, base, frame);
  }

  /** Writes all but the innermost frame's word, for a helper that may collect. */
  static void show(int token, Exit[] exits, Unit unit, int base, int frame) {
    RuntimeSlowPaths.show(exits[token % ONE_VALUE], unit.vm, base, frame);
  }

  /** Makes a table where that may take a collection, or leaves the frames to the interpreter. */
  static long newTable(
      int token, Exit[] exits, Unit unit, int base, int frame, int items, int entries) {
    return RuntimeSlowPaths.newTableAt(exits[token % ONE_VALUE], unit, base, frame, items, entries);
  }

  /** The same for a closure. */
  static long newClosure(int token, Exit[] exits, Unit unit, int base, int frame) {
    return RuntimeSlowPaths.newClosureAt(exits[token % ONE_VALUE], unit, base, frame);
  }

  long leave(Unit unit, int base, int frame) {
    Vm vm = unit.vm;
    write(vm, base, frame);
    publish(vm, base, frame, place.pc);
    vm.nesting += place.nesting;
    vm.thread.untilHook += place.isCounted ? 1 : 0;
    if (reason == Reason.WAS_CUT) {
      vm.interpreter.event = Interpreter.LOOP_IS_HOT;
    } else if (reason != Reason.ENDED
        && !(reason == Reason.NOT_MADE && vm.heap.awaitsFinalizers())) {
      Proto proto = Closures.proto(vm.heap, vm.thread.stack[base + place.base - 1]);
      Feedback.note(proto, place.pc, noteOf(reason));
      vm.interpreter.tier.fellBack(unit.proto, proto, place.pc, reason == Reason.WAS_COLD);
    }
    return CompiledCode.CONTINUE;
  }

  private static int noteOf(Reason reason) {
    return switch (reason) {
      case WAS_COLD -> 0;
      case MISSED -> Feedback.MISSED;
      case ENTERED_WRONG -> Feedback.ENTERED_WRONG;
      default -> Feedback.GUESSED_WRONG;
    };
  }

  long makeTable(Unit unit, int base, int frame, int items, int entries) {
    Vm vm = unit.vm;
    if (!showForCollection(vm, base, frame)) {
      return leave(unit, base, frame);
    }
    int weakMarkings = vm.heap.weakMarkings;
    long made = Tables.create(vm.heap, items, entries);
    return isStale(vm, weakMarkings) ? handOver(vm, vm.thread.top, made) : made;
  }

  long makeClosure(Unit unit, int base, int frame) {
    Vm vm = unit.vm;
    if (!showForCollection(vm, base, frame)) {
      return leave(unit, base, frame);
    }
    int weakMarkings = vm.heap.weakMarkings;
    int own = base + place.base;
    Proto proto = Closures.proto(vm.heap, vm.thread.stack[own - 1]);
    long made = vm.stepper.makeClosure(vm.thread, proto, own, place.pc);
    if (!isStale(vm, weakMarkings)) {
      return made;
    }
    publish(vm, base, frame, place.pc + proto.prototype.widthAt(place.pc));
    return handOver(vm, own + Instruction.a(proto.prototype.code()[place.pc]), made);
  }

  /**
   * Writes the stack for a collection; false if finalizers wait, which the interpreter must run.
   */
  private boolean showForCollection(Vm vm, int base, int frame) {
    if (vm.heap.awaitsFinalizers()) {
      return false;
    }
    write(vm, base, frame);
    publish(vm, base, frame, place.pc + 1);
    return true;
  }

  /**
   * The unit cannot go on if a collection may have cleared a weak table that it has read, or has
   * marked a table whose stores it puts off.
   */
  private boolean isStale(Vm vm, int weakMarkingsBefore) {
    boolean isStale = vm.heap.weakMarkings != weakMarkingsBefore;
    for (Table table : tables) {
      isStale |= !vm.heap.isWhite(valueOf(vm, table.table));
    }
    return isStale;
  }

  private long handOver(Vm vm, int slot, long made) {
    vm.thread.stack[slot] = made;
    vm.nesting += place.nesting;
    return CompiledCode.CONTINUE;
  }

  private void publish(Vm vm, int base, int frame, int position) {
    LuaThread thread = vm.thread;
    thread.frame = frame - callers.length;
    thread.stack[thread.frame] = Frames.word(base + place.base, position);
    thread.top = place.top < 0 ? thread.top : base + place.top;
  }

  void write(Vm vm, int base, int frame) {
    long[] stack = vm.thread.stack;
    for (int slot = 0; slot < slots.length; slot++) {
      if (slots[slot] != NO_SOURCE) {
        stack[base + slot] = valueOf(vm, slots[slot]);
      }
    }
    for (int depth = 0; depth < callers.length; depth++) {
      Caller caller = callers[depth];
      long word =
          caller.pcallNesting < 0
              ? Frames.word(base + caller.base, caller.position)
              : CompiledCalls.wordOfPcall(vm, base + caller.base, caller.pcallNesting);
      stack[frame - depth] = Frames.withTailCalls(word, caller.tailCalls);
    }
    for (Table table : tables) {
      write(vm, table);
    }
    if (closure != null) {
      QuickClosures.complete(
          vm.heap, vm.thread, valueOf(vm, closure.source), base + closure.base, closure.pc);
    }
  }

  private void write(Vm vm, Table image) {
    long table = valueOf(vm, image.table);
    long[] cell = vm.heap.words(table);
    for (int index = 0; index < image.words.length; index++) {
      cell[Values.offset(table) + Tables.WORDS + index] = valueOf(vm, image.words[index]);
    }
    ConstructorLayout.finish(
        cell, table, image.arraySize, image.nodeCount, valueOf(vm, image.metatable), image.meta);
  }

  private long valueOf(Vm vm, int source) {
    return source >= 0 ? vm.kept[source] : constants[~source];
  }
}
