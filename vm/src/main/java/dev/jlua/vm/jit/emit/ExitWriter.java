package dev.jlua.vm.jit.emit;

import static org.objectweb.asm.Opcodes.LRETURN;

import dev.jlua.vm.heap.CompiledCode;
import dev.jlua.vm.heap.function.Closures;
import dev.jlua.vm.jit.analysis.RegisterValue;
import dev.jlua.vm.jit.runtime.CompiledSteps;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Label;

/**
 * The ways out of a unit. An exit pushes where and why it is taken, and enters a chain of stores
 * that writes the dirty registers to the stack, highest first. Exits share the ends of their
 * chains, which keeps methods short enough for HotSpot to inline.
 */
final class ExitWriter {
  /** One store of a chain, or its end. */
  private static final class Link {
    final Label label = new Label();
    final int register;
    final RegisterValue value;
    final Map<Long, Label> exits = new LinkedHashMap<>();
    final List<Link> before = new ArrayList<>();

    Link(int register, RegisterValue value) {
      this.register = register;
      this.value = value;
    }

    Link through(int otherRegister, RegisterValue other) {
      for (Link link : before) {
        if (link.register == otherRegister && link.value.equals(other)) {
          return link;
        }
      }
      before.add(new Link(otherRegister, other));
      return before.get(before.size() - 1);
    }
  }

  private final BytecodeWriter code;
  private final RegisterMover registers;
  private final Link end = new Link(-1, RegisterValue.ON_STACK);
  private @Nullable Label unwind;

  ExitWriter(BytecodeWriter code, RegisterMover registers) {
    this.code = code;
    this.registers = registers;
  }

  /** Returns where to jump to hand over with what is known now. */
  Label to(int site, int reason, BitSet live) {
    Link link = end;
    for (int register = 0; register < registers.count(); register++) {
      RegisterValue value = registers.get(register);
      if (value.isDirty() && live.get(register)) {
        link = link.through(register, value.asNative(Closures.NOT_NATIVE));
      }
    }
    long key = (long) site << Integer.SIZE | reason;
    link.exits.putIfAbsent(key, new Label());
    return Objects.requireNonNull(link.exits.get(key));
  }

  /** Returns where to jump to return {@link CompiledCode#UNWIND}. */
  Label unwind() {
    if (unwind == null) {
      unwind = new Label();
    }
    return unwind;
  }

  void emit() {
    if (unwind != null) {
      code.mark(unwind).word(CompiledCode.UNWIND).op(LRETURN);
    }
    if (!end.exits.isEmpty() || !end.before.isEmpty()) {
      emitInto(end);
      code.vm().base().frame().call(CompiledSteps.class, "handOver").op(LRETURN);
    }
  }

  /** Writes all that leads to a link. Every jump goes forward, so HotSpot sees no loop. */
  private void emitInto(Link link) {
    int left = link.before.size() + link.exits.size();
    for (Link earlier : link.before) {
      emitInto(earlier);
      registers.spill(earlier.register, earlier.value);
      if (--left > 0) {
        code.jump(link.label);
      }
    }
    for (Map.Entry<Long, Label> exit : link.exits.entrySet()) {
      long key = exit.getKey();
      code.mark(exit.getValue()).integer((int) (key >> Integer.SIZE)).integer((int) key);
      if (--left > 0) {
        code.jump(link.label);
      }
    }
    code.mark(link.label);
  }
}
