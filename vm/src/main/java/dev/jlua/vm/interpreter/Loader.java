package dev.jlua.vm.interpreter;

import dev.jlua.chunk.ChunkException;
import dev.jlua.chunk.Prototype;
import dev.jlua.chunk.format.ChunkReader;
import dev.jlua.chunk.source.Dialect;
import dev.jlua.chunk.source.MemoryBudgetException;
import dev.jlua.chunk.source.SourceCompiler;
import dev.jlua.chunk.source.SyntaxException;
import dev.jlua.vm.code.Script;
import dev.jlua.vm.code.ScriptCache;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.function.Closures;
import dev.jlua.vm.heap.function.Protos;
import dev.jlua.vm.heap.value.Frames;
import dev.jlua.vm.heap.value.HeapExhausted;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;

/** Turns chunks, and source text if a compiler is installed, into functions. */
public final class Loader {
  private final Vm vm;
  private boolean acceptsChunks = true;
  private Dialect dialect = Dialect.STANDARD;
  private ScriptCache cache = ScriptCache.SHARED;

  /** No lambda, since a JVM's first one costs several milliseconds. */
  private final Runnable checkpoint =
      new Runnable() {
        @Override
        public void run() {
          vm.safepoints.checkStops();
        }
      };

  Loader(Vm vm) {
    this.vm = vm;
  }

  public Dialect dialect() {
    return dialect;
  }

  /** Chooses the language of source text, before any is loaded. */
  public void setDialect(Dialect chosen) {
    dialect = chosen;
    cache = chosen == Dialect.STANDARD ? ScriptCache.SHARED : Extended.CACHE;
  }

  /** The same text may mean something else in the extended dialect. */
  private static final class Extended {
    static final ScriptCache CACHE = new ScriptCache();
  }

  /** Shares the code of texts with no other state. A command has its process to itself. */
  public void useOwnCache() {
    cache = new ScriptCache();
  }

  /** Says whether {@link #parse} takes precompiled chunks. */
  public void setAcceptsChunks(boolean on) {
    acceptsChunks = on;
  }

  /**
   * Reads and verifies a chunk, or compiles source text. The exceptions' messages are ready for
   * Lua. Compiling may take what is left of the memory limit.
   */
  public Script parse(byte[] bytes, byte[] chunkName) throws ChunkException, SyntaxException {
    if (ChunkReader.isChunk(bytes)) {
      checkAcceptsChunks();
      vm.charge(bytes.length / 16);
      Script known = cache.find(bytes, chunkName, 0, 0);
      return known != null
          ? known
          : cache.add(bytes, chunkName, 0, 0, ChunkReader.load(bytes, chunkName));
    }
    try {
      return compile(bytes, chunkName);
    } catch (MemoryBudgetException firstTry) {
      vm.collector.collectInEmergency();
    }
    try {
      return compile(bytes, chunkName);
    } catch (MemoryBudgetException stillTooLarge) {
      throw new HeapExhausted();
    }
  }

  /** Refuses a precompiled chunk if this state takes none. */
  public void checkAcceptsChunks() throws ChunkException {
    if (!acceptsChunks) {
      throw new ChunkException("attempt to load a binary chunk, which this state does not allow");
    }
  }

  /** Is {@link #parse} for no state, and so with no limits. */
  public static Script parseAlone(byte[] bytes, byte[] chunkName, Dialect dialect)
      throws ChunkException, SyntaxException {
    try {
      return new Script(
          ChunkReader.isChunk(bytes)
              ? ChunkReader.load(bytes, chunkName)
              : compiler().in(dialect).compile(bytes, chunkName, 1, SourceCompiler.UNLIMITED));
    } catch (MemoryBudgetException impossible) {
      throw new IllegalStateException("an unlimited budget ran out", impossible);
    }
  }

  private Script compile(byte[] source, byte[] chunkName)
      throws ChunkException, SyntaxException, MemoryBudgetException {
    Heap heap = vm.heap;
    long budget =
        heap.limit() == Heap.UNLIMITED ? SourceCompiler.UNLIMITED : Math.max(0, heap.room());
    vm.charge(source.length / 16);
    Script known = cache.find(source, chunkName, budget, vm.nesting);
    if (known != null) {
      return known;
    }
    Prototype main =
        compiler().in(dialect).compile(source, chunkName, vm.nesting, budget, checkpoint);
    return cache.add(source, chunkName, budget, vm.nesting, main);
  }

  private static SourceCompiler compiler() throws ChunkException {
    SourceCompiler compiler = Installed.COMPILER;
    if (compiler == null) {
      throw new ChunkException(
          "cannot load source text: no compiler is installed (add jlua-compiler, or precompile with jluac)");
    }
    return compiler;
  }

  /** Looked up once, and only for source: the search takes longer than making a state does. */
  private static final class Installed {
    static final @Nullable SourceCompiler COMPILER =
        ServiceLoader.load(SourceCompiler.class, Loader.class.getClassLoader())
            .findFirst()
            .orElse(null);
  }

  /** Returns a new closure of a parsed function, with the running thread's globals. */
  public long instantiate(Script script) {
    if (!fitsFrames(script.main())) {
      throw new HeapExhausted();
    }

    long closure = Protos.load(vm.heap, script, vm.globals());
    vm.interpreter.tier.loaded(Closures.proto(vm.heap, closure));
    return closure;
  }

  private static boolean fitsFrames(Prototype function) {
    boolean fits = function.code().length < Frames.MAX_POSITION;
    for (Prototype child : function.children()) {
      fits &= fitsFrames(child);
    }
    return fits;
  }
}
