package dev.jlua.vm.snapshot;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.snapshot.EdgeType;
import dev.jlua.vm.heap.Headers;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.Userdata;
import dev.jlua.vm.heap.function.Closures;
import dev.jlua.vm.heap.function.Protos;
import dev.jlua.vm.heap.function.Threads;
import dev.jlua.vm.heap.function.Upvalues;
import dev.jlua.vm.heap.table.Metatables;
import dev.jlua.vm.heap.table.TableTracing;
import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.heap.value.Frames;
import dev.jlua.vm.heap.value.Kind;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.heap.walk.ObjectWalker;
import dev.jlua.vm.interpreter.error.StackLevel;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Lists what an object refers to, as the collector would, under the names a programmer knows. */
final class ReferenceLister {
  /** Is shown references, and other values too, which it ignores. */
  interface Sink {
    void named(EdgeType type, String name, long target);

    /** A table's value. */
    void keyed(long key, long target, boolean isWeak);
  }

  private static final int WEAK_KEYS = 1;
  private static final int WEAK_VALUES = 2;

  private final Heap heap;
  private final boolean hasEphemerons;

  /** By key: the values of weak-keyed tables that live only through it. */
  private final Map<Long, List<Long>> ephemerons = new HashMap<>();

  ReferenceLister(Heap heap, boolean hasEphemerons) {
    this.heap = heap;
    this.hasEphemerons = hasEphemerons;
    if (hasEphemerons) {
      ObjectWalker.forEachObject(heap, this::noteEphemerons);
    }
  }

  private void noteEphemerons(long object) {
    if (Values.isTable(object) && weaknessOf(object) == WEAK_KEYS) {
      forEachEntry(
          object,
          (key, value) -> {
            if (canBeWeak(key) && canBeWeak(value)) {
              ephemerons.computeIfAbsent(key, absent -> new ArrayList<>(1)).add(value);
            }
          });
    }
  }

  void list(long object, Sink sink) {
    switch (Headers.kind(heap, object)) {
      case TABLE -> listTable(object, sink);
      case CLOSURE, NATIVE -> listFunction(object, sink);
      case THREAD -> listThread(Threads.of(heap, object), sink);
      case PROTO -> listProto(object, sink);
      case UPVALUE -> sink.named(EdgeType.OTHER, "value", Upvalues.get(heap, object));
      case USERDATA -> {
        sink.named(EdgeType.OTHER, "metatable", Userdata.metatable(heap, object));
        sink.named(EdgeType.OTHER, "environment", Userdata.environment(heap, object));
      }
      default -> {}
    }
    if (!ephemerons.isEmpty()) {
      for (long value : ephemerons.getOrDefault(object, List.of())) {
        sink.named(EdgeType.OTHER, "value in a weak-keyed table", value);
      }
    }
  }

  private void listTable(long table, Sink sink) {
    int weakness = weaknessOf(table);
    forEachEntry(
        table,
        (key, value) -> {
          boolean isKeyWeak = (weakness & WEAK_KEYS) != 0 && canBeWeak(key);
          boolean isValueWeak = (weakness & WEAK_VALUES) != 0 || (isKeyWeak && hasEphemerons);
          sink.keyed(key, value, isValueWeak && canBeWeak(value));
          sink.named(isKeyWeak ? EdgeType.WEAK : EdgeType.OTHER, EdgeType.KEY, key);
        });
    sink.named(EdgeType.OTHER, "metatable", Tables.metatable(heap, table));
  }

  private void forEachEntry(long table, TableTracing.EntryTracer tracer) {
    TableTracing.traceEntries(heap, table, 0, TableTracing.slotCount(heap, table), tracer);
  }

  /** Strings are values, so no table holds them weakly. */
  private static boolean canBeWeak(long value) {
    return Values.isReference(value) && !Values.isString(value);
  }

  private int weaknessOf(long table) {
    long mode = Metatables.handler(heap, table, Metatables.MODE);
    if (!Values.isString(mode)) {
      return 0;
    }
    String letters = Strings.toText(heap, mode).split("\0", 2)[0];
    return (letters.contains("k") ? WEAK_KEYS : 0) | (letters.contains("v") ? WEAK_VALUES : 0);
  }

  private void listFunction(long function, Sink sink) {
    byte[][] names = {};
    if (Values.isClosure(function)) {
      names = Closures.proto(heap, function).prototype.upvalueNames();
      sink.named(EdgeType.OTHER, "code", Closures.proto(heap, function).reference());
    }
    for (int index = 0; index < Closures.upvalueCount(heap, function); index++) {
      String name =
          index < names.length
              ? TextDecoder.of(names[index], 0, names[index].length)
              : Integer.toString(index + 1);
      sink.named(EdgeType.UPVALUE, name, Closures.upvalue(heap, function, index));
    }
    sink.named(EdgeType.OTHER, "environment", Closures.environment(heap, function));
  }

  private void listProto(long proto, Sink sink) {
    Protos.trace(
        heap,
        proto,
        0,
        Protos.slotCount(heap, proto),
        value -> sink.named(EdgeType.OTHER, roleInProto(value), value));
  }

  private String roleInProto(long value) {
    if (!Values.isReference(value) || Values.isString(value)) {
      return "constant";
    }
    return Headers.kind(heap, value) == Kind.PROTO ? "inner code" : "source text";
  }

  /** Of two equally short paths the first is shown, so the slots with names come first. */
  private void listThread(LuaThread thread, Sink sink) {
    long[] stack = thread.stack;
    boolean[] isListed = new boolean[thread.top];
    for (int depth = 2; depth <= thread.depth(); depth++) {
      StackLevel level = StackLevel.ofFrame(heap, thread, depth);
      int base = Frames.base(stack[stack.length - depth]);
      if (base > thread.top) {
        continue;
      }
      sink.named(EdgeType.OTHER, "running function", level.function());
      isListed[base - 1] = true;
      for (int slot = base; slot < thread.top; slot++) {
        String name = level.localName(slot - base + 1);
        if (name == null || name.equals("(*temporary)")) {
          break;
        }
        sink.named(EdgeType.OTHER, "local " + TextDecoder.ofByteString(name), stack[slot]);
        isListed[slot] = true;
      }
    }
    for (int slot = 0; slot < thread.top; slot++) {
      sink.named(EdgeType.OTHER, "temporary", isListed[slot] ? NIL : stack[slot]);
    }
    sink.named(EdgeType.OTHER, "environment", Threads.globals(heap, thread));
    ObjectWalker.trace(
        heap,
        thread.reference(),
        value -> {
          if (Values.isReference(value) && Headers.kind(heap, value) == Kind.UPVALUE) {
            sink.named(EdgeType.OTHER, "open upvalue", value);
          }
        });
  }
}
