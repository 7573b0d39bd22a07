package dev.jlua.vm.interpreter;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.chunk.source.Dialect;
import dev.jlua.vm.gc.Collector;
import dev.jlua.vm.gc.Mutator;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.HeapImage;
import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.function.Closures;
import dev.jlua.vm.heap.function.Threads;
import dev.jlua.vm.heap.table.Metatables;
import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.heap.value.Frames;
import dev.jlua.vm.heap.value.Tracer;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.hint.Inlined;
import dev.jlua.vm.interpreter.error.LuaError;
import dev.jlua.vm.interpreter.error.StackLevel;
import dev.jlua.vm.interpreter.error.StackTrace;
import dev.jlua.vm.interpreter.operation.Arithmetic;
import dev.jlua.vm.interpreter.operation.TextBuffer;
import dev.jlua.vm.text.Bytes;
import dev.jlua.vm.text.Matcher;
import dev.jlua.vm.text.WorkMeter;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One Lua state, and the stack through which native functions work with it.
 *
 * <p>A native function finds its arguments with {@link #argument}, pushes its results, and returns
 * their count. Any allocation may collect, so a new object must be pushed, or stored in something
 * reachable, before the next one is made. A <em>slot</em> is an index into the running thread's
 * stack; it stays valid when the stack moves.
 */
public final class Vm implements Mutator, WorkMeter {
  /** As the count of results wanted: all that there are. */
  public static final int ALL_RESULTS = -1;

  /** As the slot of a message handler: there is none. */
  public static final int NO_HANDLER = 0;

  /** As the slot of a message handler: there is none, but {@link #takeTrace} will be called. */
  public static final int NOTE_TRACE = -1;

  /** The most values that a native function's frame may be asked to hold. */
  private static final int MAX_NATIVE_SLOTS = 8000;

  private static final int DEEP_NESTING = 24;
  private static final long[] NOTHING_KEPT = {};

  public final Heap heap;
  public final Collector collector;
  public final Natives natives = new Natives(this);
  public final TextBuffer buffer;
  public final Operators operators;
  public final Coroutines coroutines;
  public final Hooks hooks;
  public final Safepoints safepoints;
  public final Loader loader;

  /** What heap snapshots keep from one to the next; nothing until the first is asked for. */
  public @Nullable Object snapshotter;

  /** The table that keeps the objects of Java's handles alive, for snapshots to name. */
  public long handleTable = NIL;

  public final Calls calls;
  final Errors errors;
  public final Stepper stepper;
  public final Uncompiled uncompiled = new Uncompiled(this);
  public final Interpreter interpreter;
  final JavaStack javaStack = new JavaStack();

  /** The steps left before the next safepoint. A step is a Lua call or a pass of a loop. */
  public int fuel;

  /** Inlined calls take the fuel down to this before they stop: 0 if the safepoint cannot wait. */
  public int fuelFloor;

  /** Where compiled code sets values aside on its way out. */
  public long[] kept = NOTHING_KEPT;

  public LuaThread thread;

  /** The base of the running native function. */
  int base = 1;

  /** How many native calls, metamethods and resumes are open; the reference's C stack depth. */
  public int nesting;

  /** The nesting at which the host has control: above 0 if it works from inside a Java function. */
  public int idleNesting;

  /** The value of the error that is in flight, or was last. */
  long errorValue = NIL;

  @Nullable IntConsumer unwindObserver;

  private final LuaThread mainThread;
  private long registry = NIL;
  private int extensions;
  private long scratchBytes;
  private @Nullable Matcher matcher;
  private @Nullable NameCache names;

  /** Makes a state with empty globals. A {@code hashSeed} of 0 gives the reference's key order. */
  public Vm(long hashSeed) {
    this(new Heap(hashSeed));
  }

  /** The same in a new heap. */
  public Vm(Heap heap) {
    this(heap, null);
  }

  /**
   * Makes a copy of a state that has only opened libraries and then collected, from its heap's
   * image. The caller must {@linkplain Natives#register register} such libraries.
   */
  public Vm(Vm model, HeapImage image) {
    this(image.newHeap(), model);
  }

  @SuppressWarnings("NullAway") // The parts only keep the reference to this until they run.
  private Vm(Heap heap, @Nullable Vm model) {
    this.heap = heap;
    collector = new Collector(heap, this);
    heap.attach(collector);
    if (model == null) {
      Metatables.initialize(heap);
      registry = Tables.create(heap);
      mainThread = Threads.create(heap, Tables.create(heap), Calls.FIRST_MAX_DEPTH);
    } else {
      collector.copyFrom(model.collector);
      registry = model.registry;
      mainThread = Threads.of(heap, model.mainThread.reference());
    }
    mainThread.setStatus(LuaThread.Status.RUNNING);
    thread = mainThread;
    buffer = new TextBuffer(heap);
    errors = new Errors(this);
    operators = new Operators(this);
    coroutines = new Coroutines(this);
    hooks = new Hooks(this);
    safepoints = new Safepoints(this);
    loader = new Loader(this);
    calls = new Calls(this);
    stepper = new Stepper(this);
    interpreter = new Interpreter(this);
    collector.restart();
  }

  /** Turns on a compiling tier. It applies to functions that are loaded from now on. */
  public void setTier(Tier tier) {
    interpreter.tier = tier;
  }

  /**
   * Shows the stack of each failed {@link #protectedCall} before it is cut back to the given depth.
   * The observer may collect, but must not throw or run Lua code.
   */
  public void observeUnwinding(@Nullable IntConsumer observer) {
    unwindObserver = observer;
  }

  /** Turns on a rule of later Luas. This must come before the libraries are opened. */
  public void enable(Extension extension) {
    extensions |= 1 << extension.ordinal();
    collector.setEphemerons(has(Extension.EPHEMERONS));
    heap.setFinalizeTables(has(Extension.TABLE_GC));
    coroutines.setYieldsAnywhere(has(Extension.YIELDABLE));
  }

  public boolean has(Extension extension) {
    return (extensions & 1 << extension.ordinal()) != 0;
  }

  /** Whether the state speaks the extended dialect. */
  public boolean isExtended() {
    return loader.dialect() == Dialect.EXTENDED;
  }

  /** Returns the running thread. */
  public LuaThread thread() {
    return thread;
  }

  public LuaThread mainThread() {
    return mainThread;
  }

  /** Returns the table in which Java code keeps what must stay alive. */
  public long registry() {
    return registry;
  }

  /** Returns the running thread's globals. */
  public long globals() {
    return Threads.globals(heap, thread);
  }

  public int argumentCount() {
    return thread.top - base;
  }

  /** Returns an argument, counted from 1, or nil if the frame has no such value. */
  public long argument(int number) {
    LuaThread running = thread;
    int slot = base + number - 1;
    return slot < running.top ? running.stack[slot] : NIL;
  }

  /** Returns the slot of the first argument. */
  public int base() {
    return base;
  }

  /** Returns the native closure that is running. */
  public long callee() {
    return thread.stack[base - 1];
  }

  /** Returns the first free slot. */
  public int top() {
    return thread.top;
  }

  /** Drops values, or pushes nils, until {@code slot} is the first free one. */
  public void setTop(int slot) {
    while (thread.top < slot) {
      push(NIL);
    }
    thread.top = slot;
  }

  public long get(int slot) {
    return thread.stack[slot];
  }

  public void set(int slot, long value) {
    thread.stack[slot] = value;
  }

  /** Pushes a value. The stack may grow afterwards, which is an allocation. */
  public void push(long value) {
    LuaThread running = thread;
    int top = running.top + 1;
    running.stack[top - 1] = value;
    running.top = top;
    if (top + Threads.MARGIN >= running.frame) {
      calls.grow(running, top);
    }
  }

  /** Pushes two values. */
  public void push(long first, long second) {
    LuaThread running = thread;
    running.stack[running.top++] = first;
    push(second);
  }

  public long pop() {
    return thread.stack[--thread.top];
  }

  /** Makes room for so many pushes; false if that is more than the reference lets a native have. */
  public boolean reserve(int count) {
    if (count > MAX_NATIVE_SLOTS - argumentCount()) {
      return false;
    }
    calls.reserve(thread, thread.top + Math.max(0, count));
    return true;
  }

  /** Returns the string whose bytes are the chars of {@code text}. */
  public long string(String text) {
    return Strings.create(heap, text);
  }

  /** Is {@link #string} for a text that is likely to be asked for again. */
  public long name(String constant) {
    if (names == null) {
      names = new NameCache();
    }
    return names.find(heap, constant);
  }

  /** Makes a string of some bytes of a reachable one, and counts the copying as steps. */
  public long slice(byte[] bytes, int offset, int length) {
    if (length > Strings.MAX_SHORT_LENGTH) {
      charge(length / Bytes.BYTES_PER_STEP);
    }
    // Even if the string exists: compiled code waits for the finalizers at every slice.
    heap.countForFinalizers();
    return Strings.create(heap, bytes, offset, length);
  }

  /** Returns the state's pattern matcher. */
  public Matcher matcher() {
    if (matcher == null) {
      matcher = new Matcher(this, isExtended());
    }
    return matcher;
  }

  /** Makes a native closure, with the running thread's globals and {@code valueCount} nils. */
  public long newNative(NativeLibrary library, int id, int valueCount) {
    return Closures.createNative(heap, natives.number(library, id), valueCount, globals());
  }

  /**
   * Calls the value in a slot with the values above it. The results replace them all, adjusted to
   * {@code wanted}. The callee cannot yield.
   */
  public void call(int slot, int wanted) {
    LuaThread running = thread;
    int depth = running.depth();
    int outerCallDepth = running.javaCallDepth;
    int outerBase = base;
    nest();
    running.javaCallDepth = depth;
    running.stack[running.frame] = Frames.withoutTailCalls(running.stack[running.frame]);
    interpreter.startCall(running, slot);
    if (running.depth() > depth) {
      interpreter.run(running, depth, false);
    }
    running.javaCallDepth = outerCallDepth;
    nesting--;
    base = outerBase;
    if (wanted != ALL_RESULTS) {
      setTop(slot + wanted);
    }
  }

  /**
   * Ends a native function with a call of its first argument's slot, with the values above it. The
   * native must return what this returns. Unlike with {@link #call}, the callee may yield where
   * {@code pcall}'s may. No more than three results can be {@code wanted}, or all.
   */
  public int delegate(int wanted) {
    return errors.delegate(wanted);
  }

  /**
   * Calls like {@link #call}, but returns a Lua error, whose value is then alone in {@code slot}.
   * Any other exception passes through, after the stack is cut back to {@code slot}.
   */
  public @Nullable LuaError protectedCall(int slot, int wanted, int handlerSlot) {
    return errors.protectedCall(slot, wanted, handlerSlot);
  }

  /** Returns the slot of the message handler in force, or {@link #NO_HANDLER}. */
  public int handlerSlot() {
    return errors.handlerSlot(thread);
  }

  /** Returns the stack at the error of the last protected call with {@link #NOTE_TRACE}. */
  public @Nullable StackTrace takeTrace() {
    StackTrace trace = errors.trace;
    errors.trace = null;
    return trace;
  }

  /** Returns the value of an error that no protected call has caught. */
  public long errorValue() {
    return errorValue;
  }

  /** Whether a value is the one that a lack of memory raises. */
  public boolean isNoMemoryMessage(long value) {
    return errors.isNoMemoryMessage(value);
  }

  /** Returns an error to throw, with any value. */
  public LuaError raise(long value) {
    errorValue = value;
    return new LuaError(LuaError.Kind.RUNTIME);
  }

  /**
   * Ends a native function with an error; it must return what this returns. If no Java code lies
   * between it and a {@code pcall}, nothing is thrown, which is several times quicker.
   */
  public int fail(long value) {
    return errors.fail(value);
  }

  /** Returns an error to throw, whose message starts with the place of the native's caller. */
  public LuaError error(String message) {
    return raise(string(StackLevel.where(heap, thread, 1) + message));
  }

  /** Returns an error as the VM raises them: with a place only if a Lua function is running. */
  public LuaError runtimeError(String message) {
    return raise(string(StackLevel.where(heap, thread, 0) + message));
  }

  /** Counts work that runs no Lua instruction. It may throw {@link Stop}. */
  @Override
  public void charge(int steps) {
    fuel -= steps;
    if (fuel <= 0) {
      safepoints.pollInNative();
    }
  }

  @Override
  public void chargeBytes(long bytes) {
    heap.charge(bytes);
  }

  /** Books working memory, which the running native must refund before it ends. It may collect. */
  public void chargeScratch(long bytes) {
    heap.charge(bytes);
    scratchBytes += bytes;
  }

  public void refundScratch(long bytes) {
    heap.refund(bytes);
    scratchBytes -= bytes;
  }

  /**
   * Counts a level of Java recursion, which takes up to 3 KB. Its end lowers {@link #nesting},
   * unless an error ends it.
   */
  @Inlined
  public void nest() {
    calls.nest();
    if (!javaStack.hasRoomAt(nesting)) {
      throw runtimeError("C stack overflow");
    }
  }

  /** Lets go of the working memory that has grown large and can be made again. */
  void releaseScratch() {
    buffer.releaseIfIdle();
    if (matcher != null) {
      heap.refund(matcher.releaseIfCharged());
    }
  }

  /** Comes before work that may take long and yet count no step. It may throw {@link Stop}. */
  void watchWork() {
    if (heap.watch.noteOperation()) {
      safepoints.checkStops();
    }
  }

  /** Counts one step, at a point where the stack may move and Lua code may run. */
  void tick() {
    if (fuel <= 0) {
      safepoints.poll();
    }
    fuel--;
  }

  /** Runs a full collection and the finalizers that it makes due. */
  public void collectGarbage() {
    Threads.shrink(heap, thread);
    releaseScratch();
    errorValue = NIL;
    collector.collect();
    while (collector.isCompacting()) {
      compact();
    }
    safepoints.runFinalizers(Integer.MAX_VALUE);
  }

  /**
   * Collects for about so long, and returns whether a cycle has ended. Up to half of the time goes
   * first to what the last one has left to do. The collector's time counts as steps.
   */
  public boolean collectFor(long nanoseconds) {
    long started = System.nanoTime();
    boolean hasFinalized = false;
    while (collector.dueFinalizerCount() > 0
        && (!hasFinalized || System.nanoTime() - started < nanoseconds / 2)) {
      safepoints.runFinalizers(1);
      hasFinalized = true;
    }
    while (collector.isCompacting() && System.nanoTime() - started < nanoseconds / 2) {
      compact();
    }
    long beforeStep = System.nanoTime();
    boolean cycleEnded = collector.stepFor(nanoseconds - (beforeStep - started));
    charge((int) Math.min((System.nanoTime() - beforeStep) / 1000, Integer.MAX_VALUE >> 1));
    while (collector.dueFinalizerCount() > 0 && System.nanoTime() - started < nanoseconds) {
      safepoints.runFinalizers(1);
    }
    return cycleEnded;
  }

  /** Runs the finalizers of all objects, newest first. Their errors are dropped. */
  public void close() {
    collector.finalizeAll();
    safepoints.runFinalizersQuietly();
  }

  /**
   * Says that a debugger has changed a local or an upvalue, which compiled code may have copied.
   */
  public void variablesChanged() {
    interpreter.tier.variablesChanged();
    handOverCompiledFrames();
  }

  /** Gives back a slice of the heap's sparse memory, where the stack may move. */
  void compact() {
    if (collector.compact()) {
      handOverCompiledFrames();
    }
  }

  private void handOverCompiledFrames() {
    for (LuaThread active = thread; active != null; active = active.resumer) {
      active.version++;
    }
  }

  @Override
  public void traceRoots(Tracer tracer) {
    tracer.visit(registry);
    tracer.visit(errorValue);
    errors.trace(tracer);
  }

  @Override
  public long bufferBytes() {
    return scratchBytes + buffer.capacity() + (matcher == null ? 0 : matcher.chargedBytes());
  }

  @Override
  public boolean isIdle() {
    return nesting == idleNesting;
  }

  @Override
  public boolean isDeeplyNested() {
    return nesting > DEEP_NESTING;
  }

  @Override
  public LuaThread runningThread() {
    return thread;
  }

  @Override
  public void requestSafepoint() {
    // Most often there is nothing to do, and compiled code is spared a way that it seldom takes.
    boolean mayShrink = Threads.fittingLength(thread, 0) < thread.stack.length;
    if (mayShrink
        || collector.isCompacting()
        || heap.areFinalizersOverdue()
        || buffer.isLarge()
        || (matcher != null && matcher.chargedBytes() > 0)) {
      safepoints.request();
    }
  }

  /** Returns the number that a value is or, as a string, spells; else nil. */
  public long toNumber(long value) {
    return Values.isNumber(value) ? value : Arithmetic.parse(heap, value);
  }
}
