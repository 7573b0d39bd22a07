package dev.jlua.vm.jit.emit;

import dev.jlua.vm.heap.table.ConstructorLayout;
import dev.jlua.vm.jit.analysis.RegisterValue;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;

/**
 * What is known at one point of a unit: of each register, and which {@link ViewCache} are loaded.
 */
final class Knowledge {
  final RegisterValue[] registers;
  final BitSet views;

  /** By register, the tables whose constructors are under way and that nothing else has seen. */
  final Map<Integer, ConstructorLayout> shapes = new HashMap<>();

  Knowledge(int registerCount) {
    this(new RegisterValue[registerCount], new BitSet());
    Arrays.fill(registers, RegisterValue.ON_STACK);
  }

  private Knowledge(RegisterValue[] registers, BitSet views) {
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
          && (registers[register] != RegisterValue.ON_STACK
              || !views.isEmpty()
              || !shapes.isEmpty())) {
        forget(register);
      }
    }
  }

  void forget(int register) {
    registers[register] = RegisterValue.ON_STACK;
    ViewCache.drop(views, register);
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
      RegisterValue known = registers[register];
      if (known != other.registers[register]) {
        registers[register] = known.join(other.registers[register]);
        hasChanged |= !known.equals(registers[register]);
      }
    }
    return hasChanged;
  }
}
