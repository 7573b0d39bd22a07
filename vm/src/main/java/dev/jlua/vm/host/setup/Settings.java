package dev.jlua.vm.host.setup;

import dev.jlua.chunk.source.Dialect;
import dev.jlua.vm.gc.Mode;
import dev.jlua.vm.gc.Preset;
import dev.jlua.vm.gc.Stress;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.interpreter.Extension;
import dev.jlua.vm.interpreter.Safepoints;
import dev.jlua.vm.jit.Policy;
import dev.jlua.vm.library.system.Host;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What a builder has been told. No field's value is ever changed in place. */
public final class Settings implements Cloneable {
  /** As a number that tunes the collector: the preset's stays. */
  public static final int UNSET = -1;

  public boolean isSandboxed;
  public boolean allowsTimedCollection;
  public Set<String> allowedModules = Set.of();
  public long maxMemory = Heap.UNLIMITED;
  public long maxSteps = Safepoints.UNLIMITED;
  public long maxNanoseconds = Safepoints.UNLIMITED;

  public Mode mode = Mode.INCREMENTAL;
  public Preset preset = Preset.STANDARD;
  public Stress stress = Stress.NONE;
  public int pause = UNSET;
  public int stepMultiplier = UNSET;
  public int stepSize = UNSET;
  public int minorGrowth = UNSET;
  public int majorGrowth = UNSET;

  /** Null for the interpreter alone. */
  public @Nullable Policy tier = Policy.AUTO;

  public boolean profiles;

  /** The bytes of Java stack that the state is sure to have, beyond what any thread has. */
  public long spareJavaStack;

  /** Is shown the intermediate form of what is compiled. */
  public @Nullable Consumer<String> lister;

  public boolean tracksAllocations;
  public Dialect dialect = Dialect.STANDARD;
  public List<Extension> extensions = List.of();

  public @Nullable InputStream input;
  public @Nullable OutputStream output;
  public @Nullable OutputStream error;
  public @Nullable Map<String, String> environment;
  public @Nullable Path folder;
  public @Nullable ClassLoader moduleLoader;
  public String moduleFolder = "";

  /** The jlua command's own process, in place of the streams, environment and folder above. */
  public @Nullable Host process;

  /** Returns settings that can be changed apart from these. */
  public Settings copy() {
    try {
      return (Settings) clone();
    } catch (CloneNotSupportedException impossible) {
      throw new AssertionError(impossible);
    }
  }
}
