package dev.jlua;

import dev.jlua.io.ByteStrings;
import dev.jlua.vm.gc.Mode;
import dev.jlua.vm.gc.Preset;
import dev.jlua.vm.gc.Stress;
import dev.jlua.vm.host.ApiInsides;
import dev.jlua.vm.host.binding.AllowList;
import dev.jlua.vm.host.setup.Settings;
import dev.jlua.vm.interpreter.Extension;
import dev.jlua.vm.jit.Policy;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Describes states, and makes any number of them. Once it is set up, many threads may call {@link
 * #build} at once. A value out of range throws {@code IllegalArgumentException}.
 *
 * <p>The step budget and the time-out apply to each call from the host, with all that it causes.
 */
public final class LuaBuilder {
  /** Longer time-outs are cut to this, about 146 years, so that a deadline cannot overflow. */
  private static final long MAX_NANOSECONDS = Long.MAX_VALUE / 2;

  static {
    ApiInsides.install(new ToolBridge());
  }

  /** How Lua code is executed. Programs cannot tell, but by their speed. */
  public enum Tier {
    /** No JVM classes are generated. */
    INTERPRETER,
    /** Hot functions and loops are compiled to JVM bytecode. This is the default. */
    AUTO,
    /** Every function is compiled at its first call. It is slow to start, and meant for tests. */
    COMPILED
  }

  /** Which objects a cycle of the collector looks at. */
  public enum GcMode {
    /** Every cycle marks the whole heap, in short steps. This is the default. */
    INCREMENTAL,
    /** Most cycles look only at what was made since the last. */
    GENERATIONAL
  }

  /** The collector's pace for a kind of program. */
  public enum GcPreset {
    /** Lua's own pause and step multiplier. This is the default. */
    STANDARD,
    /** The shortest steps. */
    GAME,
    /** A steady footprint and short cycles. */
    SERVER,
    /** The least time in the collector. */
    BATCH,
    /** The least memory. */
    EMBEDDED
  }

  /** Slow ways to test jlua itself. They verify the heap at every cycle. */
  public enum GcStress {
    /** The collector keeps its pace. This is the default. */
    NONE,
    /** A step at every allocation. */
    STEP,
    /** A whole cycle at every allocation. */
    FULL
  }

  /** A rule of later Luas. Each is off by default. */
  public enum Feature {
    /** The value under a weak key lives only as long as the key is reachable from elsewhere. */
    EPHEMERONS,
    /** Tables can have a {@code __gc}. */
    TABLE_GC,
    /** {@code pairs} and {@code ipairs} honour {@code __pairs} and {@code __ipairs}. */
    PAIRS,
    /** A coroutine may yield across {@code pcall}, metamethods and iterators. */
    YIELDABLE
  }

  /** The language that scripts are written in. */
  public enum Dialect {
    /** Exactly Lua 5.1. This is the default. */
    STANDARD,
    /**
     * Adds {@code goto} and other syntax and functions of later Luas, and every {@link Feature}.
     */
    EXTENDED;

    dev.jlua.chunk.source.Dialect inside() {
      return sameName(this, dev.jlua.chunk.source.Dialect.values());
    }
  }

  final Settings settings;
  @Nullable AllowList allowList;

  LuaBuilder() {
    settings = new Settings();
  }

  LuaBuilder(LuaBuilder model) {
    settings = model.settings.copy();
    allowList = model.allowList;
  }

  /**
   * Makes a state.
   *
   * @throws LuaException if the memory limit is too small for the libraries
   */
  public Lua build() {
    return new Lua(this);
  }

  /**
   * Takes away files, processes, the environment, the debug library and binary chunks, and hashes
   * keys with a random seed. It sets no limits; untrusted scripts need those too.
   */
  public LuaBuilder sandbox() {
    settings.isSandboxed = true;
    return this;
  }

  /**
   * Lets the scripts of a {@link #sandbox} run the collector for a time of their choice, with
   * {@code require("jlua.gc").step_for}. They get no other function of that module. Each
   * microsecond counts as a step.
   */
  public LuaBuilder allowTimedCollection() {
    settings.allowsTimedCollection = true;
    return this;
  }

  /**
   * Lets the scripts of a {@link #sandbox} require modules that are written in Java, besides those
   * already named: a {@link LuaModule}, or {@code lpeg}, {@code cjson}, {@code cjson.safe}, {@code
   * cmsgpack}, {@code struct} and {@code mime.core} of {@code jlua-modules}. Its other modules
   * reach outside the state, and no sandbox gets them.
   */
  public LuaBuilder allowModules(String... names) {
    Set<String> all = new HashSet<>(settings.allowedModules);
    for (String name : names) {
      all.add(ByteStrings.encode(name));
    }
    settings.allowedModules = all;
    return this;
  }

  /** Chooses how Lua code is executed. */
  public LuaBuilder tier(Tier tier) {
    Policy policy =
        Objects.requireNonNull(tier, "tier") == Tier.AUTO ? Policy.AUTO : Policy.AT_ONCE;
    settings.tier = tier == Tier.INTERPRETER ? null : policy;
    return this;
  }

  /** Samples where the time goes, for {@link Lua#profile}. It slows scripts down a little. */
  public LuaBuilder profile() {
    settings.profiles = true;
    return this;
  }

  /** Limits the bytes of a state's heap: its objects, stacks, code and string buffers. */
  public LuaBuilder maxMemory(long bytes) {
    settings.maxMemory = within("the memory limit", bytes, 1, Long.MAX_VALUE);
    return this;
  }

  /**
   * Limits the steps of each call. A step is a call of a Lua function or a pass of a loop; a
   * library function whose work grows with its input counts more.
   */
  public LuaBuilder maxSteps(long steps) {
    settings.maxSteps = within("the step limit", steps, 1, Long.MAX_VALUE);
    return this;
  }

  /** Limits the elapsed time of each call. A Java function or a read that blocks is not cut off. */
  public LuaBuilder timeout(Duration time) {
    if (time.isNegative() || time.isZero()) {
      throw new IllegalArgumentException("the time-out must be positive, not " + time);
    }
    boolean isHuge = time.compareTo(Duration.ofNanos(MAX_NANOSECONDS)) > 0;
    settings.maxNanoseconds = isHuge ? MAX_NANOSECONDS : time.toNanos();
    return this;
  }

  /** Turns on rules of later Luas, besides those already on. */
  public LuaBuilder with(Feature... features) {
    List<Extension> all = new ArrayList<>(settings.extensions);
    for (Feature feature : features) {
      all.add(sameName(feature, Extension.values()));
    }
    settings.extensions = all;
    return this;
  }

  /** Chooses the language. A {@link LuaScript} is compiled in a dialect of its own. */
  public LuaBuilder dialect(Dialect dialect) {
    settings.dialect = dialect.inside();
    return this;
  }

  /** Returns the language, in which to compile a {@link LuaScript} for these states. */
  public Dialect dialect() {
    return sameName(settings.dialect, Dialect.values());
  }

  /** Chooses the collector's mode. */
  public LuaBuilder gc(GcMode mode) {
    settings.mode = sameName(mode, Mode.values());
    return this;
  }

  /** Chooses the collector's pace, in place of any earlier {@link #gcPace}. */
  public LuaBuilder gcPreset(GcPreset preset) {
    settings.preset = sameName(preset, Preset.values());
    settings.pause = Settings.UNSET;
    return this;
  }

  /**
   * Sets the collector's pace, with the numbers of {@code collectgarbage("incremental")}.
   *
   * @param pause the size, in percent of what is alive, at which a cycle starts; 200 by default
   * @param stepMultiplier the collector's speed, in percent of allocation; 200 by default
   * @param stepSize a step is made for every 2 to the power of this many bytes; 14 by default
   */
  public LuaBuilder gcPace(int pause, int stepMultiplier, int stepSize) {
    within("the pause", pause, 0, Integer.MAX_VALUE);
    within("the step multiplier", stepMultiplier, 1, Integer.MAX_VALUE);
    within("the step size", stepSize, 0, 40);
    settings.pause = pause;
    settings.stepMultiplier = stepMultiplier;
    settings.stepSize = stepSize;
    return this;
  }

  /**
   * Tunes the generational mode, with the numbers of {@code collectgarbage("generational")}.
   *
   * @param minor the percent by which the heap grows before a minor cycle; 20 by default
   * @param major the percent by which old objects grow before a major cycle; 100 by default
   */
  public LuaBuilder gcGrowth(int minor, int major) {
    within("the minor growth", minor, 1, 100);
    within("the major growth", major, 1, 1000);
    settings.minorGrowth = minor;
    settings.majorGrowth = major;
    return this;
  }

  /** Stresses the collector. */
  public LuaBuilder gcStress(GcStress stress) {
    settings.stress = sameName(stress, Stress.values());
    return this;
  }

  /** Has {@linkplain Lua#writeHeapSnapshot snapshots} say which line made each object. */
  public LuaBuilder trackAllocations() {
    settings.tracksAllocations = true;
    return this;
  }

  /** Sets standard input, by default {@code System.in}. No state closes it. */
  public LuaBuilder input(InputStream stream) {
    settings.input = Objects.requireNonNull(stream);
    return this;
  }

  /** Sets where {@code print} and {@code io.write} go, by default {@code System.out}. */
  public LuaBuilder output(OutputStream stream) {
    settings.output = Objects.requireNonNull(stream);
    return this;
  }

  /** Sets standard error, by default {@code System.err}. */
  public LuaBuilder errorOutput(OutputStream stream) {
    settings.error = Objects.requireNonNull(stream);
    return this;
  }

  /** Replaces the process's environment variables, {@code LUA_PATH} and {@code TZ} included. */
  public LuaBuilder environment(Map<String, String> variables) {
    settings.environment = Map.copyOf(variables);
    return this;
  }

  /** Sets the folder from which scripts' file names count, by default the process's. */
  public LuaBuilder workingDirectory(Path folder) {
    settings.folder = folder.toAbsolutePath();
    return this;
  }

  /**
   * Has {@code require} search a folder of a class path before any files, in the sandbox too. The
   * module {@code a.b} is {@code a/b.lua} or {@code a/b/init.lua} there, or a {@code .luac} chunk.
   *
   * @param folder such as {@code app/lua}, or empty for the root
   */
  public LuaBuilder classPath(ClassLoader loader, String folder) {
    String path = folder.startsWith("/") ? folder.substring(1) : folder;
    settings.moduleLoader = Objects.requireNonNull(loader);
    settings.moduleFolder = path.isEmpty() || path.endsWith("/") ? path : path + "/";
    return this;
  }

  /**
   * Lets scripts use public members of a class or interface, on whatever instances the host hands
   * them. Handing them the {@code Class} itself gives its static members and constructors.
   *
   * @param members names of methods, fields and record components, and {@code new} for the
   *     constructors; with none, all that the type itself declares
   * @throws IllegalArgumentException if there is no such member, or the type is part of reflection
   */
  public LuaBuilder allow(Class<?> type, String... members) {
    allowList = AllowList.extend(allowList, type, List.of(members));
    return this;
  }

  private static long within(String what, long value, long least, long most) {
    if (value < least || value > most) {
      String bound = value < least ? "at least " + least : "at most " + most;
      throw new IllegalArgumentException(what + " must be " + bound + ", not " + value);
    }
    return value;
  }

  /** {@code valueOf} would do, but its reflection costs start-up time. */
  static <T extends Enum<T>> T sameName(Enum<?> given, T[] candidates) {
    for (T constant : candidates) {
      if (constant.name().equals(given.name())) {
        return constant;
      }
    }
    throw new AssertionError(given);
  }
}
