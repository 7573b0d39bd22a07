package dev.jlua.vm.api;

import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The little that the jlua command needs beyond the exported API, and that is promised to nobody
 * else: names and messages as raw bytes, the process's own streams, and the VM for its diagnostics.
 * The parameters and results are the API's objects.
 */
public abstract class Internals {
  private static final AtomicReference<@Nullable Internals> INSTALLED = new AtomicReference<>();

  /** Is called once, when the API's builder is first used. */
  public static void install(Internals internals) {
    INSTALLED.set(internals);
  }

  public static Internals get() {
    return Objects.requireNonNull(INSTALLED.get());
  }

  public abstract Settings settings(Object builder);

  public abstract Machine machine(Object lua);

  /** Makes a function as {@code loadstring} does, and shows its slot to an observer. */
  public abstract Object load(
      Object lua, byte[] text, String chunkName, @Nullable IntConsumer observer);

  /** Does the same as {@code loadfile} does; no name stands for standard input. */
  public abstract Object loadFile(
      Object lua, @Nullable String name, @Nullable IntConsumer observer);

  /** Returns the API's exception for one of the VM's. */
  public abstract RuntimeException translate(Machine machine, RuntimeException ending);
}
