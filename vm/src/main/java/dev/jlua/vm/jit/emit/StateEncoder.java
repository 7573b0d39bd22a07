package dev.jlua.vm.jit.emit;

import static java.util.Objects.requireNonNull;

import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.jit.ir.Form;
import dev.jlua.vm.jit.ir.Frame;
import dev.jlua.vm.jit.ir.Node;
import dev.jlua.vm.jit.ir.State;
import dev.jlua.vm.jit.ir.TableImage;
import dev.jlua.vm.jit.runtime.Exit;
import dev.jlua.vm.jit.runtime.Reason;
import java.util.ArrayList;
import java.util.List;

/** Turns a state into an {@link Exit}, and the list of values that compiled code must give it. */
final class StateEncoder {
  /** The youngest first. */
  final List<Node> kept = new ArrayList<>();

  private final State state;
  private final boolean isShared;
  private final List<Long> constants = new ArrayList<>();

  StateEncoder(State state, boolean isShared) {
    this.state = state;
    this.isShared = isShared;
    List<Node> values = new ArrayList<>();
    state.addValuesTo(values);
    for (Node value : values) {
      if (!isInExit(value) && placeOf(value) < 0) {
        int place = 0;
        while (place < kept.size() && kept.get(place).id > value.id) {
          place++;
        }
        kept.add(place, value);
      }
    }
  }

  private boolean isInExit(Node value) {
    return value.isConstant()
        && !(isShared && value.form == Form.VALUE && Values.isReference(value.number));
  }

  private int placeOf(Node value) {
    int place = kept.size() - 1;
    while (place >= 0 && !kept.get(place).isSameAs(value)) {
      place--;
    }
    return place;
  }

  Exit encode(Reason reason) {
    int[] sources = new int[state.slotCount()];
    for (int slot = 0; slot < sources.length; slot++) {
      Node value = state.slot(slot);
      sources[slot] = value == null ? Exit.NO_SOURCE : sourceOf(value);
    }
    Exit.Table[] tables = new Exit.Table[state.tables.size()];
    for (int index = 0; index < tables.length; index++) {
      tables[index] = encode(state.tables.get(index));
    }
    Node reserved = state.closure();
    Exit.Closure closure =
        reserved == null
            ? null
            : new Exit.Closure(
                sourceOf(reserved), requireNonNull(reserved.frame).base, (int) reserved.number);
    long[] words = new long[constants.size()];
    for (int index = 0; index < words.length; index++) {
      words[index] = constants.get(index);
    }
    Frame frame = state.frame;
    Exit.Place place =
        new Exit.Place(frame.base, state.pc, state.end, frame.nesting, state.isCounted);
    return new Exit(reason, place, callers(), sources, tables, closure, words, kept.size());
  }

  private Exit.Caller[] callers() {
    Exit.Caller[] callers = new Exit.Caller[state.frame.depth];
    for (Frame frame = state.frame; frame.caller != null; frame = frame.caller) {
      Frame caller = frame.caller;
      callers[caller.depth] =
          new Exit.Caller(
              caller.base,
              frame.callerPc + 1,
              frame.tailCalls,
              caller.facts == null ? caller.nesting : -1);
    }
    return callers;
  }

  private Exit.Table encode(TableImage image) {
    int[] words = new int[image.end() - Tables.WORDS];
    for (int index = 0; index < words.length; index++) {
      words[index] = sourceOf(image.word(Tables.WORDS + index));
    }
    return new Exit.Table(
        sourceOf(image.table),
        image.arraySize,
        image.nodeCount,
        image.meta,
        sourceOf(image.metatable.current()),
        words);
  }

  private int sourceOf(Node value) {
    if (!isInExit(value)) {
      return placeOf(value);
    }
    if (!constants.contains(value.number)) {
      constants.add(value.number);
    }
    return ~constants.indexOf(value.number);
  }
}
