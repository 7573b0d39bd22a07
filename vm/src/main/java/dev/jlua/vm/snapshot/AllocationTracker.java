package dev.jlua.vm.snapshot;

import dev.jlua.vm.heap.AllocationObserver;
import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.Proto;
import dev.jlua.vm.heap.function.Closures;
import dev.jlua.vm.heap.memory.AddressMap;
import dev.jlua.vm.heap.value.Frames;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Vm;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/** Puts each allocation down to the line that the innermost Lua function is running. */
final class AllocationTracker implements AllocationObserver {
  /** A line of source and its totals. */
  static final class Line {
    final int index;
    final String file;
    final int number;
    long objects;
    long bytes;

    Line(int index, String file, int number) {
      this.index = index;
      this.file = file;
      this.number = number;
    }

    String place() {
      return number == 0 ? file : file + ":" + number;
    }
  }

  /** A program that loads chunks of new names for ever must not make this grow for ever. */
  static final int MAX_LINES = 100_000;

  private final Vm vm;
  private final AddressMap madeAt;
  private final List<Line> lines = new ArrayList<>();
  private final Map<String, Line> byPlace = new HashMap<>();
  private final Map<Proto, @Nullable Line[]> byInstruction = new WeakHashMap<>();
  private final Line outsideLua = new Line(0, "(outside Lua code)", 0);
  private @Nullable Proto lastProto;
  private @Nullable Line[] lastLines = {};

  AllocationTracker(Vm vm) {
    this.vm = vm;
    this.madeAt = new AddressMap(vm.heap);
    lines.add(outsideLua);
  }

  /** Returns all lines by their index. The first stands for whatever no Lua code made. */
  List<Line> lines() {
    return lines;
  }

  int lineIndexOf(long object) {
    return madeAt.get(object);
  }

  @Override
  public void objectAllocated(long address, long bytes) {
    Line line = runningLine();
    line.objects++;
    line.bytes += bytes;
    madeAt.put(address, line.index);
  }

  @Override
  public void partAllocated(long bytes) {
    runningLine().bytes += bytes;
  }

  private Line runningLine() {
    for (LuaThread thread = vm.thread(); thread != null; thread = thread.resumer) {
      long[] stack = thread.stack;
      for (int frame = thread.frame; frame < stack.length - 1; frame++) {
        long function = stack[Frames.base(stack[frame]) - 1];
        if (Values.isClosure(function)) {
          return lineAt(Closures.proto(vm.heap, function), Frames.position(stack[frame]));
        }
      }
    }
    return outsideLua;
  }

  private Line lineAt(Proto proto, int position) {
    if (proto != lastProto) {
      lastLines = byInstruction.computeIfAbsent(proto, key -> new Line[key.feedback.length]);
      lastProto = proto;
    }
    int pc = Math.max(0, Math.min(position, lastLines.length) - 1);
    Line line = lastLines[pc];
    if (line == null) {
      line = find(TextDecoder.fileOf(proto), proto.line(pc));
      lastLines[pc] = line;
    }
    return line;
  }

  private Line find(String file, int number) {
    Line line = new Line(lines.size(), file, number);
    if (lines.size() >= MAX_LINES && !byPlace.containsKey(line.place())) {
      line = new Line(lines.size(), "(further lines)", 0);
    }
    Line known = byPlace.putIfAbsent(line.place(), line);
    if (known != null) {
      return known;
    }
    lines.add(line);
    return line;
  }
}
