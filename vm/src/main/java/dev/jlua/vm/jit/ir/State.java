package dev.jlua.vm.jit.ir;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The Lua stack as the interpreter would have it at one instruction, in terms of nodes. */
public final class State {
  /** As the end of an open list: it is the thread's top. */
  public static final int AT_TOP = -1;

  public final Frame frame;
  public final int pc;

  /** For an exit, the slot after the open list, if it has one. For what is shown, the top. */
  public final int end;

  /** Whether the instruction has been counted for a hook. */
  public final boolean isCounted;

  /** The tables in it whose cells have yet to be written. */
  public final List<TableImage> tables;

  /** A closure that may be only reserved, though its variables should be open. */
  private @Nullable Node closure;

  private final @Nullable Node[] slots;

  public State(Frame frame, int pc, int end, boolean isCounted, @Nullable Node[] slots) {
    this.frame = frame;
    this.pc = pc;
    this.end = end;
    this.isCounted = isCounted;
    this.slots = slots;
    this.tables = List.of();
  }

  /** Makes another state at the same place. */
  public State(State place, @Nullable Node[] slots, List<TableImage> tables) {
    this.frame = place.frame;
    this.pc = place.pc;
    this.end = place.end;
    this.isCounted = place.isCounted;
    this.slots = slots;
    this.tables = tables;
    this.closure = place.closure;
  }

  public State withClosure(Node reserved) {
    State state = new State(this, slots, tables);
    state.closure = reserved;
    return state;
  }

  public @Nullable Node closure() {
    return closure;
  }

  public int slotCount() {
    return slots.length;
  }

  /** Returns a slot's value; null if it is dead, or the stack has it already. */
  public @Nullable Node slot(int index) {
    Node value = slots[index];
    return value == null ? null : value.current();
  }

  public @Nullable Node[] copyOfSlots() {
    return slots.clone();
  }

  /** Whether two states would write the same. */
  public boolean isSameAs(State other) {
    return frame.equals(other.frame)
        && pc == other.pc
        && end == other.end
        && isCounted == other.isCounted
        && tables.equals(other.tables)
        && Objects.equals(closure, other.closure)
        && Arrays.equals(slots, other.slots);
  }

  public void addValuesTo(List<Node> values) {
    for (Node value : slots) {
      if (value != null) {
        values.add(value.current());
      }
    }
    if (closure != null) {
      values.add(closure);
    }
    for (TableImage table : tables) {
      table.addValuesTo(values);
    }
  }
}
