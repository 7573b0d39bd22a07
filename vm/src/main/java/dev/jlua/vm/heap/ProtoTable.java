package dev.jlua.vm.heap;

import dev.jlua.vm.heap.memory.Copyable;
import dev.jlua.vm.heap.memory.NumberPool;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Numbers a heap's functions, so that a word can refer to one. */
public final class ProtoTable extends Copyable {
  /** By the Proto's number, so that a call reaches its target without loading the Proto. */
  public @Nullable CompiledCode[] compiled = new CompiledCode[8];

  private NumberPool numbering = new NumberPool();
  private @Nullable Proto[] protos = new Proto[8];

  private long lastMark;

  ProtoTable() {}

  public Proto get(int number) {
    return Objects.requireNonNull(protos[number]);
  }

  /** Returns every function that has not been freed. */
  public List<Proto> all() {
    List<Proto> all = new ArrayList<>();
    for (Proto proto : protos) {
      if (proto != null) {
        all.add(proto);
      }
    }
    return all;
  }

  /** Makes sure that the next {@link #add} needs no memory. */
  public void reserve() {
    if (numbering.reserve() == protos.length) {
      compiled = Arrays.copyOf(compiled, 2 * protos.length);
      protos = Arrays.copyOf(protos, 2 * protos.length);
    }
  }

  public void add(Proto proto) {
    proto.number = numbering.take();
    protos[proto.number] = proto;
    markAnew(proto);
  }

  public void markAnew(Proto proto) {
    proto.mark = ++lastMark;
  }

  public void remove(int number) {
    protos[number] = null;
    compiled[number] = null;
    numbering.giveBack(number);
  }

  void shrink() {
    int length = numbering.fittingLength(protos.length);
    if (length < protos.length) {
      protos = Arrays.copyOf(protos, length);
      compiled = Arrays.copyOf(compiled, length);
    }
  }
}
