package dev.jlua.vm.heap;

import dev.jlua.vm.heap.memory.JavaObjectTable;
import dev.jlua.vm.heap.memory.Page;
import dev.jlua.vm.heap.memory.PageLists;
import dev.jlua.vm.heap.memory.SegmentPool;
import dev.jlua.vm.heap.memory.SegmentTable;
import dev.jlua.vm.heap.memory.SizeClasses;
import dev.jlua.vm.heap.memory.Space;
import dev.jlua.vm.heap.value.HeapExhausted;
import dev.jlua.vm.heap.value.Kind;
import dev.jlua.vm.heap.value.LuaType;
import dev.jlua.vm.heap.value.Tracer;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.hint.Inlined;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The allocator and its books. Every byte that a Lua program holds passes through here.
 *
 * <p>A <em>space</em> is one kind of object at one size class. It allocates from the free list of
 * its current page. All that can interrupt this is folded into one number, the {@code credit}: the
 * bytes that may be taken before the collector is due or the limit is reached. So the common path
 * is two comparisons, and whoever wants to see every allocation only has to keep the credit below
 * 0.
 *
 * <p>What has to be a Java object (code, stacks, buffers) is {@linkplain #charge charged} to the
 * same books.
 */
public final class Heap extends SegmentTable {
  public static final long UNLIMITED = Long.MAX_VALUE / 2;

  /** What a failed {@link #tryAllocate} returns. No cell is in segment 0. */
  public static final long NO_ADDRESS = 0;

  private static final long MAX_HOST_RESERVE = 16 << 10;

  private static final int FIRST_METHOD_CACHE_WORDS = 16;
  private static final int HOST_RESERVE_SHARE = 16;

  private static final int OVERDUE_OBJECTS = 64;

  /**
   * What may be held besides seven quarters of the limit. The rest of twice the limit and 8 MB is
   * for the collector's lists and for compiled code.
   */
  private static final long HELD_ALLOWANCE = 4 << 20;

  public WorkWatch watch = new WorkWatch();

  /** Scatters number keys if it is not 0. */
  public final long hashSeed;

  /** The colour of new objects. */
  public int white = Headers.WHITE_0;

  public SegmentPool arrays = new SegmentPool(this);
  public PageLists pages = new PageLists(this, arrays);

  /** That of {@link #pages}, here to spare each allocation a load. */
  private Page[] current = pages.current;

  public StringTable stringTable;
  RecentStrings recentStrings = new RecentStrings();
  public ProtoTable protos = new ProtoTable();
  public JavaObjectTable<LuaThread> threads = new JavaObjectTable<>();
  public SpareThreads spareThreads = new SpareThreads();

  /** What userdata hold, and the large parts of tables. */
  public JavaObjectTable<Object> payloads = new JavaObjectTable<>();

  /** For resizing a table: entry n counts the keys above 2^(n-1), up to 2^n. All 0 between uses. */
  public int[] keysByLog = {};

  /** The names of the metamethods as strings, and their hashes. */
  public long[] eventNames = {};

  public int[] eventHashes = {};

  /** The metatable that all values of a type share, or nil. */
  public long[] typeMetatables = new long[LuaType.values().length];

  /** Where the last {@code next} stopped, which is most likely where the next one starts. */
  public int traversalHint;

  /** The string {@code __index} and its hash, here so that a method lookup loads no array. */
  public long indexName;

  public int indexHash;

  /** The entries of the cache of methods, and the epoch in which they count. */
  public long[] inheritance = new long[FIRST_METHOD_CACHE_WORDS];

  public long inheritanceEpoch;

  /** How many entries have been pushed out by others since their number last grew. */
  public int inheritanceConflicts;

  /** What a table's second word would be if strings had one. */
  public long stringMeta;

  /** How often marking has ended with weak tables to clear. */
  public int weakMarkings;

  /** Changes when a field that compiled code takes as a constant does. */
  public int constantsEpoch;

  public boolean finalizeTables;

  /** Made in advance, since the JVM may have no memory when it is needed. */
  private final HeapExhausted exhausted = new HeapExhausted();

  private transient @Nullable Reclaimer reclaimer;
  private transient @Nullable AllocationObserver observer;
  private transient @Nullable Runnable lastResort;
  private long[] pins = new long[8];
  private int pinCount;

  /** The bytes in use are {@code ceiling - credit}. */
  private long credit = UNLIMITED;

  private long ceiling = UNLIMITED;
  private long collectorDueAt = UNLIMITED;
  private long limit = UNLIMITED;
  private long scriptLimit = UNLIMITED;
  private boolean awaitsFinalizers;
  private int objectsSinceFinalizing;
  private boolean isJvmShort;
  private boolean awaitsRelief;

  /** The part of the bytes in use that lies in Java objects. */
  private long chargedBytes;

  private long peak;
  private long freedBytes;

  /** Makes an empty heap. A {@code hashSeed} of 0 keeps the reference's order of {@code pairs}. */
  public Heap(long hashSeed) {
    Arrays.fill(typeMetatables, Values.NIL);
    this.hashSeed = hashSeed;
    stringTable = new StringTable(this, hashSeed);
  }

  /** Starts the figures of a copy afresh. */
  void forgetHistory() {
    peak = 0;
    freedBytes = 0;
  }

  /** Names the collector, which must be done before the first allocation. */
  public void attach(Reclaimer collector) {
    reclaimer = collector;
  }

  @Override
  public long bytesInUse() {
    return ceiling - credit;
  }

  public long peakBytes() {
    return Math.max(peak, bytesInUse());
  }

  /** Returns all bytes ever freed. */
  public long freedBytes() {
    return freedBytes;
  }

  /** Returns what the JVM holds for the heap: its arrays, used or not, and all that is charged. */
  public long heldBytes() {
    return arrays.jvm.heldBytes() + chargedBytes + spareThreads.bytes() + stringTable.unusedBytes();
  }

  @Override
  public long roomToKeep() {
    return limit - heldBytes();
  }

  @Override
  public long roomToHold() {
    return limit + limit / 4 * 3 + HELD_ALLOWANCE - heldBytes();
  }

  public long limit() {
    return limit;
  }

  public void setLimit(long bytes) {
    limit = Math.min(bytes, UNLIMITED);
    scriptLimit = limit;
    updateCredit();
  }

  /**
   * Keeps the last part of the limit for the host alone, so that it can still load a few lines or
   * change a variable when a script has filled the heap.
   */
  public void reserveRoomForHost() {
    scriptLimit = limit - Math.min(MAX_HOST_RESERVE, limit / HOST_RESERVE_SHARE);
    updateCredit();
  }

  /** Returns how many more bytes whoever is allocating now may take. */
  public long room() {
    return (reclaimer().isHostAllocating() ? limit : scriptLimit) - bytesInUse();
  }

  /** Whether finalizers are waiting for the program to make objects. */
  public boolean awaitsFinalizers() {
    return awaitsFinalizers;
  }

  /** Starts or stops counting new objects, which is what paces finalizers. */
  public void setAwaitsFinalizers(boolean on) {
    if (on != awaitsFinalizers) {
      awaitsFinalizers = on;
      objectsSinceFinalizing = 0;
      updateCredit();
    }
  }

  /** Returns how many objects have been made while finalizers were waiting. */
  public int objectsSinceFinalizing() {
    return objectsSinceFinalizing;
  }

  /** Whether those are too many to wait for an instruction that makes another. */
  public boolean areFinalizersOverdue() {
    return objectsSinceFinalizing >= OVERDUE_OBJECTS;
  }

  /** Counts a new object, if finalizers are waiting. */
  public void countForFinalizers() {
    if (awaitsFinalizers && ++objectsSinceFinalizing == OVERDUE_OBJECTS) {
      reclaimer().finalizersOverdue();
    }
  }

  /** Lets the program allocate so many more bytes before the collector is called. */
  public void allow(long bytes) {
    collectorDueAt = bytesInUse() + Math.min(bytes, UNLIMITED);
    updateCredit();
  }

  /** Has the collector called at the next allocation, whatever is freed meanwhile. */
  public void allowNothing() {
    collectorDueAt = -UNLIMITED;
    updateCredit();
  }

  /** Shows every allocation to {@code newObserver}. The collector's pace stays the same. */
  public void observe(@Nullable AllocationObserver newObserver) {
    observer = newObserver;
    updateCredit();
  }

  /** Sets what may let go of roots when an emergency collection has not made room. */
  public void setLastResort(@Nullable Runnable action) {
    lastResort = action;
  }

  /**
   * Says that the JVM has refused memory. This makes room for raising an error, and has the next
   * new object collect in full.
   */
  public void jvmRanOut() {
    arrays.supply.releaseReserve();
    isJvmShort = true;
    awaitsRelief = true;
    updateCredit();
  }

  /**
   * Collects in full if the JVM has refused memory. What a failed call has left behind must go at
   * once, since the next thing to need the JVM's memory may be no Lua object.
   */
  public void relieveJvm() {
    if (awaitsRelief) {
      awaitsRelief = false;
      reclaimer().collectInEmergency();
    }
  }

  /** Makes freed cells unreadable as values, so that a stale reference fails soon. */
  public void setPoisoning(boolean on) {
    poisoning = on;
  }

  /** Honours {@code __gc} on tables, as Lua 5.2 and later do. */
  public void setFinalizeTables(boolean on) {
    finalizeTables = on;
  }

  public int currentWhite() {
    return white;
  }

  /** Ends marking: what is still white is now dead, and new objects get the other white. */
  public void flipWhite() {
    white ^= Headers.WHITES;
    markings++;
    recentStrings.clear();
  }

  /** Gives empty segments back to the JVM, but keeps room for {@code spareBytes}. */
  public void trim(long spareBytes) {
    arrays.trim(spareBytes);
    spareThreads.trim(spareBytes);
    try {
      threads.shrink();
      payloads.shrink();
      protos.shrink();
    } catch (OutOfMemoryError jvmIsFull) {
      // They stay larger than they need be, until the next time.
    }
  }

  /** Books memory that lives in a Java object. It may collect, or throw {@link HeapExhausted}. */
  public void charge(long bytes) {
    charge(bytes, false);
  }

  private void charge(long bytes, boolean makesObject) {
    if (credit < bytes) {
      makeRoom(bytes, makesObject);
    }
    if (bytes > roomToHold() && !arrays.jvm.makeRoom(bytes)) {
      collectForJvm();
      arrays.jvm.requireRoom(bytes);
    }
    chargeRegardless(bytes);
  }

  /** Books memory that is known to fit under the limit. It never collects. */
  public void chargeRegardless(long bytes) {
    chargedBytes += bytes;
    credit -= bytes;
  }

  /** Takes memory that was charged off the books. */
  public void refund(long bytes) {
    chargedBytes -= bytes;
    refundCells(bytes);
  }

  /** Takes freed cells off the books. */
  public void refundCells(long bytes) {
    peak = peakBytes();
    freedBytes += bytes;
    credit += bytes;
  }

  /** Makes a Java array that is charged to the books. */
  public long[] newChargedWords(int length) {
    charge(8L * length);
    try {
      return new long[length];
    } catch (OutOfMemoryError jvmIsFull) {
      collectForJvm();
    }
    try {
      return new long[length];
    } catch (OutOfMemoryError stillFull) {
      refund(8L * length);
      throw exhaustedByJvm();
    }
  }

  /** Returns a longer copy of an array that is on the books, and charges for the growth. */
  public byte[] growCharged(byte[] bytes, int length) {
    charge((long) length - bytes.length);
    try {
      byte[] spare = arrays.jvm.spareBytes(length);
      byte[] grown = spare != null ? spare : new byte[length];
      System.arraycopy(bytes, 0, grown, 0, bytes.length);
      arrays.jvm.recycle(bytes);
      return grown;
    } catch (OutOfMemoryError jvmIsFull) {
      collectForJvm();
    }
    try {
      return Arrays.copyOf(bytes, length);
    } catch (OutOfMemoryError stillFull) {
      refund((long) length - bytes.length);
      throw exhaustedByJvm();
    }
  }

  /** Keeps a value alive until {@link #unpinTo} is given the returned mark. */
  public int pin(long value) {
    if (pinCount == pins.length) {
      pins = Arrays.copyOf(pins, 2 * pinCount);
    }
    pins[pinCount] = value;
    return pinCount++;
  }

  public int pinMark() {
    return pinCount;
  }

  public void unpinTo(int mark) {
    pinCount = mark;
  }

  /** Shows the values that the heap itself keeps alive. */
  public void traceRoots(Tracer tracer) {
    for (int index = 0; index < pinCount; index++) {
      tracer.visit(pins[index]);
    }
    for (long name : eventNames) {
      tracer.visit(name);
    }
    for (long metatable : typeMetatables) {
      tracer.visit(metatable);
    }
  }

  public Reclaimer reclaimer() {
    return Objects.requireNonNull(reclaimer);
  }

  /** Numbers the space of a kind, given as its header bits, and a size class. */
  @Inlined
  private static int space(int kindBits, int sizeClass) {
    return Space.indexOf((kindBits >> 8) - 1, sizeClass);
  }

  /** Returns the untagged address of an uninitialised cell, unless that takes more than a pop. */
  @Inlined
  public long tryAllocate(int kindBits, int words) {
    Page page = current[space(kindBits, SizeClasses.of(words))];
    return page.free == Page.NO_CELL || credit < page.cellBytes ? NO_ADDRESS : take(page);
  }

  /** Returns the page that the last cell of this kind and size came from, unless that is huge. */
  @Inlined
  Page currentPage(int kindBits, int words) {
    return current[space(kindBits, SizeClasses.of(words))];
  }

  /** Whether {@link #tryAllocate} would give a cell of one space, and then some of another. */
  @Inlined
  public boolean hasCells(int kindBits, int words, int otherBits, int otherWords, int count) {
    Page page = current[space(kindBits, SizeClasses.of(words))];
    Page other = current[space(otherBits, SizeClasses.of(otherWords))];
    return page.free != Page.NO_CELL
        && other.used + count <= other.cellCount
        && credit >= page.cellBytes + count * other.cellBytes;
  }

  /** Returns the untagged address of an uninitialised cell. For a string, sizes its bytes. */
  public long allocate(int kindBits, int words) {
    long address = tryAllocate(kindBits, words);
    return address != NO_ADDRESS ? address : HeapSlowPaths.allocate(this, kindBits, words);
  }

  /** Allocates a cell and charges for its Java-side partner: both, or neither. */
  public long allocateWithCharge(int kindBits, int words, long partnerBytes) {
    charge(partnerBytes, true);
    try {
      return allocate(kindBits, words);
    } catch (HeapExhausted failure) {
      refund(partnerBytes);
      throw failure;
    }
  }

  @Inlined
  private long take(Page page) {
    int cell = page.free;
    page.free = (int) (page.words[cell] >> 32);
    page.used++;
    credit -= page.cellBytes;
    return page.address(cell);
  }

  long allocateSlowly(int kindBits, int words) {
    int size = SizeClasses.roundUp(words);
    long bytes = 8L * size + (kindBits == Headers.STRING ? 8 * PageLists.STRING_CELL_WORDS : 0);
    boolean makesObject = kindBits != Headers.PART && kindBits != Headers.UPVALUE;
    if (makesObject) {
      countForFinalizers();
    }
    if (credit < bytes) {
      makeRoom(bytes, makesObject);
    }
    Page page = current[space(kindBits, SizeClasses.of(words))];
    long address =
        take(page.free != Page.NO_CELL ? page : refill(Kind.ALL[(kindBits >> 8) - 1], size));
    if (observer != null) {
      if (kindBits == Headers.PART) {
        observer.partAllocated(bytes);
      } else {
        observer.objectAllocated(address, bytes);
      }
    }
    return address;
  }

  private Page refill(Kind kind, int size) {
    reclaimer().pageFilled();
    try {
      return pages.refill(kind, size);
    } catch (OutOfMemoryError | HeapExhausted jvmIsFull) {
      collectForJvm();
    }
    try {
      return pages.refill(kind, size);
    } catch (OutOfMemoryError stillFull) {
      throw exhaustedByJvm();
    }
  }

  private HeapExhausted exhaustedByJvm() {
    jvmRanOut();
    return exhausted;
  }

  private void collectForJvm() {
    arrays.supply.releaseReserve();
    if (lastResort != null) {
      lastResort.run();
    }
    reclaimer().collectInEmergency();
  }

  private void makeRoom(long bytes, boolean makesObject) {
    if (bytes > limit) {
      throw exhausted;
    }
    if (isJvmShort && makesObject) {
      isJvmShort = false;
      reclaimer().collectInEmergency();
    }
    if (bytesInUse() + bytes > collectorDueAt) {
      reclaimer().allowanceSpent(bytes, makesObject);
    }
    if (bytes > room()) {
      collectAtLimit(bytes, makesObject);
    }
  }

  private void collectAtLimit(long bytes, boolean makesObject) {
    if (watch.isStopping()) {
      throw exhausted;
    }
    watch.note(bytesInUse());
    if (!makesObject) {
      reclaimer().collectUnseen();
    }
    if (bytes > room()) {
      reclaimer().collectInEmergency();
    }
    if (bytes > room() && lastResort != null) {
      lastResort.run();
      reclaimer().collectInEmergency();
    }
    if (bytes > room()) {
      throw exhausted;
    }
  }

  private void updateCredit() {
    long used = bytesInUse();
    boolean seesEveryAllocation = observer != null || isJvmShort || awaitsFinalizers;
    ceiling = seesEveryAllocation ? -UNLIMITED : Math.min(collectorDueAt, scriptLimit);
    credit = ceiling - used;
  }

  /** Frees a table's array or nodes. */
  public void freePart(int segment, int cell) {
    Page page = Objects.requireNonNull(arrays.find(segment, cell));
    if (poisoning) {
      Arrays.fill(page.words, cell, cell + page.cellWords, Values.POISON);
    }
    boolean wasFull = page.free == Page.NO_CELL;
    page.words[cell] = (long) page.free << 32;
    page.free = cell;
    refundCells(page.cellBytes);
    if (--page.used == 0 || wasFull) {
      pages.cellsFreed(page);
    }
  }

  /** The write barrier of every kind but tables; {@code header} is the written object's. */
  public void barrier(long header, long value) {
    if ((header & Headers.BLACK) != 0 && isWhite(value)) {
      HeapSlowPaths.forwardBarrier(this, value);
    }
  }

  public boolean isWhite(long value) {
    return Values.isReference(value) && (words(value)[Values.offset(value)] & Headers.WHITES) != 0;
  }
}
