package dev.jlua.vm.heap.walk;

import dev.jlua.vm.heap.Headers;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.Userdata;
import dev.jlua.vm.heap.function.Closures;
import dev.jlua.vm.heap.function.Protos;
import dev.jlua.vm.heap.function.Threads;
import dev.jlua.vm.heap.function.Upvalues;
import dev.jlua.vm.heap.memory.Page;
import dev.jlua.vm.heap.memory.SegmentPool;
import dev.jlua.vm.heap.table.LargeTables;
import dev.jlua.vm.heap.table.PartWord;
import dev.jlua.vm.heap.table.TableTracing;
import dev.jlua.vm.heap.table.TableTraversal;
import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.heap.value.Kind;
import dev.jlua.vm.heap.value.Tracer;
import dev.jlua.vm.heap.value.Values;
import java.util.Objects;

/** Looks at objects of any kind: for the collector, its verifier and heap snapshots. */
public final class ObjectWalker {
  private ObjectWalker() {}

  /**
   * Shows every value that an object holds, weakly or not, and returns about how many words that
   * read. It changes nothing.
   */
  public static int trace(Heap heap, long object, Tracer tracer) {
    return switch ((int) heap.words(object)[Values.offset(object)] & Headers.KIND_MASK) {
      case Headers.CLOSURE, Headers.NATIVE -> Closures.trace(heap, object, tracer);
      case Headers.UPVALUE -> {
        tracer.visit(Upvalues.get(heap, object));
        yield 2;
      }
      case Headers.THREAD ->
          Threads.trace(heap, Threads.of(heap, object), 0, Integer.MAX_VALUE, tracer);
      case Headers.USERDATA -> Userdata.trace(heap, object, tracer);
      case Headers.PROTO -> {
        Protos.trace(heap, object, 0, Protos.slotCount(heap, object), tracer);
        yield 2 + Protos.slotCount(heap, object);
      }
      case Headers.TABLE -> traceTable(heap, object, tracer);
      default -> 2;
    };
  }

  private static int traceTable(Heap heap, long table, Tracer tracer) {
    tracer.visit(Tables.metatable(heap, table));
    int slots = TableTracing.slotCount(heap, table);
    for (int position = 0; position < slots; position++) {
      long value = TableTraversal.valueAt(heap, table, position);
      if (value != Values.NIL) {
        tracer.visit(TableTraversal.keyAt(heap, table, position));
        tracer.visit(value);
      }
    }
    return Tables.WORDS + slots;
  }

  /** Shows every object in the heap, dead ones that are not yet swept included. */
  public static void forEachObject(Heap heap, Tracer tracer) {
    for (Kind kind : Kind.ALL) {
      Page page = kind == Kind.PART ? null : heap.pages.first(kind);
      for (; page != null; page = page.next) {
        for (int cell = page.start; cell < page.end(); cell += page.cellWords) {
          if ((page.words[cell] & Headers.KIND_MASK) != 0) {
            tracer.visit(kind.tag | page.address(cell));
          }
        }
      }
    }
  }

  /** Whether a reference is to an allocated object of the kind that its tag says. */
  public static boolean isAllocated(Heap heap, long reference) {
    int cell = Values.offset(reference);
    Page page = heap.arrays.find(Values.segment(reference), cell);
    return page != null
        && page.cellCount > 0
        && page.kind().tag == (reference & ~Values.ADDRESS_MASK)
        && cell >= page.start
        && cell < page.end()
        && (cell - page.start) % page.cellWords == 0
        && (page.words[cell] & Headers.KIND_MASK) != 0;
  }

  /** Returns what an object costs on the books, with all that it owns. */
  public static long size(Heap heap, long object) {
    long bytes = cellBytes(heap, Values.segment(object), Values.offset(object));
    long header = heap.words(object)[Values.offset(object)];
    return switch ((int) header & Headers.KIND_MASK) {
      case Headers.TABLE ->
          bytes
              + partBytes(heap, object, header & Tables.OWNS_ARRAY, Tables.ARRAY)
              + (LargeTables.isLarge(heap, object)
                  ? largePartBytes(heap, object)
                  : partBytes(heap, object, header & Tables.OWNS_NODES, Tables.NODES));
      case Headers.THREAD -> bytes + Threads.chargedBytes(Threads.of(heap, object));
      case Headers.PROTO -> bytes + Protos.chargedBytes(heap, object);
      case Headers.USERDATA -> bytes + Userdata.chargedBytes(heap, object);
      default -> bytes;
    };
  }

  private static long largePartBytes(Heap heap, long table) {
    long nodes = LargeTables.ownedNodes(heap, table);
    return 8L * SegmentPool.PAGE_WORDS * LargeTables.chunkCount(heap, table)
        + (nodes == 0 ? 0 : cellBytes(heap, PartWord.segment(nodes), PartWord.offset(nodes)));
  }

  private static long partBytes(Heap heap, long table, long ownsBit, int word) {
    long part = Tables.word(heap, table, word);
    return ownsBit == 0 ? 0 : cellBytes(heap, PartWord.segment(part), PartWord.offset(part));
  }

  private static long cellBytes(Heap heap, int segment, int cell) {
    return Objects.requireNonNull(heap.arrays.find(segment, cell)).cellBytes;
  }

  /** Returns how many cells of a kind are allocated. */
  public static long count(Heap heap, Kind kind) {
    long count = 0;
    for (Page page = heap.pages.first(kind); page != null; page = page.next) {
      count += page.used;
    }
    return count;
  }

  /** Returns what all objects of a kind cost on the books. Tables leave out their parts. */
  public static long bytes(Heap heap, Kind kind) {
    boolean hasPartners = kind == Kind.THREAD || kind == Kind.PROTO || kind == Kind.USERDATA;
    long bytes = 0;
    for (Page page = heap.pages.first(kind); page != null; page = page.next) {
      bytes += page.used * page.cellBytes;
      for (int cell = page.start; hasPartners && cell < page.end(); cell += page.cellWords) {
        if ((page.words[cell] & Headers.KIND_MASK) != 0) {
          bytes += size(heap, kind.tag | page.address(cell)) - page.cellBytes;
        }
      }
    }
    return bytes;
  }

  /** Returns what the table of interned strings costs on the books. */
  public static long stringTableBytes(Heap heap) {
    return heap.stringTable.chargedBytes();
  }
}
