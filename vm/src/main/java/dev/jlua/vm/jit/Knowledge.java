package dev.jlua.vm.jit;

import java.util.Arrays;
import java.util.BitSet;

/** What is known at one point of a unit: of each register, and which {@link Views} are loaded. */
final class Knowledge {
  final Value[] registers;
  final BitSet views;

  Knowledge(int registerCount) {
    this(new Value[registerCount], new BitSet());
    Arrays.fill(registers, Value.ON_STACK);
  }

  private Knowledge(Value[] registers, BitSet views) {
    this.registers = registers;
    this.views = views;
  }

  Knowledge copy() {
    return new Knowledge(registers.clone(), (BitSet) views.clone());
  }

  /** Forgets the registers that are not live. */
  void keepOnly(BitSet live) {
    for (int register = 0; register < registers.length; register++) {
      if (!live.get(register) && (registers[register] != Value.ON_STACK || !views.isEmpty())) {
        forget(register);
      }
    }
  }

  void forget(int register) {
    registers[register] = Value.ON_STACK;
    Views.drop(views, register);
  }

  /** Keeps what also holds on another path; says whether that lost anything. */
  boolean join(Knowledge other) {
    int viewCount = views.cardinality();
    views.and(other.views);
    boolean hasChanged = views.cardinality() != viewCount;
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
