package dev.jlua.vm.jit;

import dev.jlua.vm.heap.Shape;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;

/** What is known at one point of a unit: of each register, and which {@link Views} are loaded. */
final class Knowledge {
  final Value[] registers;
  final BitSet views;

  /** By register, the tables whose constructors are under way and that nothing else has seen. */
  final Map<Integer, Shape> shapes = new HashMap<>();

  Knowledge(int registerCount) {
    this(new Value[registerCount], new BitSet());
    Arrays.fill(registers, Value.ON_STACK);
  }

  private Knowledge(Value[] registers, BitSet views) {
    this.registers = registers;
    this.views = views;
  }

  Knowledge copy() {
    Knowledge copy = new Knowledge(registers.clone(), (BitSet) views.clone());
    copy.shapes.putAll(shapes);
    return copy;
  }

  /** Forgets the registers that are not live. */
  void keepOnly(BitSet live) {
    for (int register = 0; register < registers.length; register++) {
      if (!live.get(register)
          && (registers[register] != Value.ON_STACK || !views.isEmpty() || !shapes.isEmpty())) {
        forget(register);
      }
    }
  }

  void forget(int register) {
    registers[register] = Value.ON_STACK;
    Views.drop(views, register);
    if (!shapes.isEmpty()) {
      shapes.remove(register);
    }
  }

  /** Keeps what also holds on another path; says whether that lost anything. */
  boolean join(Knowledge other) {
    int viewCount = views.cardinality();
    views.and(other.views);
    boolean hasChanged = views.cardinality() != viewCount;
    hasChanged |= shapes.entrySet().retainAll(other.shapes.entrySet());
    for (int register = 0; register < registers.length; register++) {
      Value known = registers[register];
      if (known != other.registers[register]) {
        registers[register] = known.join(other.registers[register]);
        hasChanged |= !known.equals(registers[register]);
      }
    }
    return hasChanged;
  }
}
