package dev.jlua.vm.jit.profile;

import dev.jlua.chunk.Opcode;
import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.Proto;
import dev.jlua.vm.heap.function.Closures;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.interpreter.error.StackLevel;
import dev.jlua.vm.interpreter.error.VariableName;
import dev.jlua.vm.jit.History;
import dev.jlua.vm.jit.Jit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Records where a state's time goes, and what the tier does. It takes a sample every few steps, and
 * gives the time since the last one to the innermost Lua function and its line.
 */
public final class Profile implements Jit.Listener {
  /** The steps between samples vary around this, or a loop could always be caught in one place. */
  private static final int MEAN_STEPS = 100;

  /** Further functions are counted together, so that the record stays bounded. */
  private static final int MAX_FUNCTIONS = 10_000;

  /** What is known of the functions that are defined at one place. */
  static final class Row {
    final String source;
    final int lineDefined;
    @Nullable String name;
    long nanoseconds;
    final Map<Integer, Long> nanosecondsByLine = new HashMap<>();
    boolean isCompiled;
    final Set<Integer> compiledLoops = new LinkedHashSet<>();
    final Map<String, Long> fallbacks = new TreeMap<>();
    final Map<String, Long> drops = new TreeMap<>();

    Row(String source, int lineDefined) {
      this.source = source;
      this.lineDefined = lineDefined;
    }
  }

  private final Vm vm;
  private final Map<String, Row> rows = new HashMap<>();
  private final Map<Proto, Row> rowsByProto = new WeakHashMap<>();
  private final SplittableRandom random = new SplittableRandom(0);
  private final Runnable sampler = this::sample;
  private long lastSample;

  /** Whether Lua code was running at the last sample, and the host has not had a turn since. */
  private boolean isTiming;

  public Profile(Vm vm) {
    this.vm = vm;
    vm.safepoints.setSampler(sampler, MEAN_STEPS);
  }

  /** Says that the host is calling in, so the time since the last sample was not Lua's. */
  public void resume() {
    isTiming = false;
  }

  /** Returns the tables that {@code jlua --profile} prints. */
  public String report() {
    return ProfileReport.of(new ArrayList<>(rows.values()));
  }

  private void sample() {
    long elapsed = isTiming ? System.nanoTime() - lastSample : 0;
    isTiming = false;
    LuaThread thread = vm.thread();
    for (int depth = thread.depth(); depth > 1; depth--) {
      StackLevel level = StackLevel.ofFrame(vm.heap, thread, depth);
      if (Values.isClosure(level.function())) {
        Row row = rowOf(Closures.proto(vm.heap, level.function()));
        isTiming = true;
        row.nanoseconds += elapsed;
        row.nanosecondsByLine.merge(level.currentLine(), elapsed, Long::sum);
        if (row.name == null) {
          VariableName name = level.name();
          row.name = name == null ? null : name.name();
        }
        break;
      }
    }
    vm.safepoints.setSampler(sampler, 1 + random.nextInt(2 * MEAN_STEPS));
    lastSample = System.nanoTime();
  }

  private Row rowOf(Proto proto) {
    Row row = rowsByProto.get(proto);
    if (row == null) {
      boolean hasRoom = rows.size() < MAX_FUNCTIONS;
      String source = hasRoom ? StackLevel.shortSource(proto) : "(others)";
      int line = hasRoom ? proto.prototype.lineDefined() : 0;
      row = rows.computeIfAbsent(source + ":" + line, place -> new Row(source, line));
      rowsByProto.put(proto, row);
    }
    return row;
  }

  @Override
  public void compiled(Proto proto, int pc) {
    if (pc == History.CALL) {
      rowOf(proto).isCompiled = true;
    } else {
      rowOf(proto).compiledLoops.add(proto.line(pc));
    }
  }

  @Override
  public void fellBack(Proto proto, int pc, boolean wasCold) {
    String why = wasCold ? "code that had not run before" : guessAt(proto.prototype.code()[pc]);
    rowOf(proto).fallbacks.merge("line " + proto.line(pc) + ": " + why, 1L, Long::sum);
  }

  private static String guessAt(int instruction) {
    return switch (Opcode.of(instruction)) {
      case GETGLOBAL, SETGLOBAL, GETTABLE, SETTABLE, SELF ->
          "a table or key was unlike those seen before";
      case CALL, TAILCALL, TFORLOOP, VARARG ->
          "a call's function, arguments or results were unlike those seen before";
      default -> "a value was of another type, or no longer a small whole number";
    };
  }

  @Override
  public void dropped(Proto proto, String reason) {
    rowOf(proto).drops.merge(reason, 1L, Long::sum);
  }
}
