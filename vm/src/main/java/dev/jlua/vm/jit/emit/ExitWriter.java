package dev.jlua.vm.jit.emit;

import static java.util.Objects.requireNonNull;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.LRETURN;

import dev.jlua.vm.jit.ir.Form;
import dev.jlua.vm.jit.ir.Node;
import dev.jlua.vm.jit.ir.State;
import dev.jlua.vm.jit.runtime.Exit;
import dev.jlua.vm.jit.runtime.Reason;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Label;

/**
 * The ways out of a unit. An exit pushes its number, and enters a chain that sets its values aside
 * for the {@link Exit} to put in place. Exits share the ends of their chains, which hold the older
 * values.
 */
final class ExitWriter {
  /** One value of a chain, or its end. */
  private static final class Link {
    final Label label = new Label();
    final @Nullable Node value;
    final Map<Integer, Label> exits = new LinkedHashMap<>();
    final List<Link> before = new ArrayList<>();

    Link(@Nullable Node value) {
      this.value = value;
    }

    Link through(Node other) {
      for (Link link : before) {
        if (other.isSameAs(requireNonNull(link.value))) {
          return link;
        }
      }
      before.add(new Link(other));
      return before.get(before.size() - 1);
    }
  }

  final List<Exit> exits = new ArrayList<>();

  private final BytecodeWriter code;
  private final Operands operands;
  private final boolean isShared;
  private final Link end = new Link(null);
  private final Map<Long, Label> signals = new LinkedHashMap<>();
  private @Nullable Node lastNode;
  private Label lastLabel = end.label;

  ExitWriter(BytecodeWriter code, Operands operands, boolean isShared) {
    this.code = code;
    this.operands = operands;
    this.isShared = isShared;
  }

  /** Returns where to jump if a node fails. */
  Label of(Node node) {
    State state = requireNonNull(node.exit);
    if (lastNode == null
        || lastNode.reason != node.reason
        || !state.isSameAs(requireNonNull(lastNode.exit))) {
      StateEncoder encoder = new StateEncoder(state, isShared);
      Link link = end;
      for (int index = encoder.kept.size() - 1; index >= 0; index--) {
        link = link.through(encoder.kept.get(index));
      }
      lastNode = node;
      lastLabel = new Label();
      link.exits.put(exits.size(), lastLabel);
      exits.add(encoder.encode(node.reason));
    }
    return lastLabel;
  }

  /** Returns where to jump to return a signal of {@link CompiledCode}. */
  Label returning(long signal) {
    signals.putIfAbsent(signal, new Label());
    return requireNonNull(signals.get(signal));
  }

  /**
   * Sets the values of a state aside, and pushes the first arguments of a method of {@link Exit}.
   */
  BytecodeWriter prepare(State state) {
    StateEncoder encoder = new StateEncoder(state, isShared);
    code.integer(exits.size());
    exits.add(encoder.encode(Reason.NOT_MADE));
    for (Node value : encoder.kept) {
      keep(value);
    }
    return pushPlace();
  }

  private BytecodeWriter pushPlace() {
    return code.field(GETSTATIC, UnitClassWriter.EXITS, UnitClassWriter.EXITS_TYPE)
        .unit()
        .base()
        .frame();
  }

  private void keep(Node value) {
    operands.push(value).unit();
    code.call(
        Exit.class,
        value.form == Form.WHOLE ? "keepWhole" : value.form == Form.NUMBER ? "keepNumber" : "keep");
  }

  void write() {
    for (Map.Entry<Long, Label> signal : signals.entrySet()) {
      code.mark(signal.getValue()).word(signal.getKey()).op(LRETURN);
    }
    if (lastNode != null) {
      writeInto(end);
      pushPlace().call(Exit.class, "take").op(LRETURN);
    }
  }

  /** Writes all that leads to a link. Every jump goes forward, so HotSpot sees no loop. */
  private void writeInto(Link link) {
    int left = link.before.size() + link.exits.size();
    for (Link earlier : link.before) {
      writeInto(earlier);
      keep(requireNonNull(earlier.value));
      if (--left > 0) {
        code.jump(link.label);
      }
    }
    for (Map.Entry<Integer, Label> exit : link.exits.entrySet()) {
      code.mark(exit.getValue()).integer(exit.getKey());
      if (--left > 0) {
        code.jump(link.label);
      }
    }
    code.mark(link.label);
  }
}
