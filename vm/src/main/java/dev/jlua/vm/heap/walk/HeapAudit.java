package dev.jlua.vm.heap.walk;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.Headers;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.function.Threads;
import dev.jlua.vm.heap.function.Upvalues;
import dev.jlua.vm.heap.memory.Page;
import dev.jlua.vm.heap.memory.Space;
import dev.jlua.vm.heap.table.HashPart;
import dev.jlua.vm.heap.table.LargeTables;
import dev.jlua.vm.heap.table.PartWord;
import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.heap.value.Kind;
import dev.jlua.vm.heap.value.Values;

/**
 * Checks the allocator and the layouts: free lists, the books, the string table, and each table's
 * chains and fill. What refers to what is for the collector's verifier to check.
 */
public final class HeapAudit {
  private final Heap heap;
  private final boolean keepsAges;
  private long objectBytes;
  private long ownedParts;
  private long internedStrings;

  private HeapAudit(Heap heap, boolean keepsAges) {
    this.heap = heap;
    this.keepsAges = keepsAges;
  }

  /**
   * Throws {@link IllegalStateException} at the first fault.
   *
   * @param unownedBytes what is on the books for no object
   * @param isAllocating whether an allocation may be half made, so that the books may be ahead
   * @param keepsAges whether the next sweep may pass over old pages
   */
  public static void check(Heap heap, long unownedBytes, boolean isAllocating, boolean keepsAges) {
    HeapAudit audit = new HeapAudit(heap, keepsAges);
    for (Kind kind : Kind.ALL) {
      for (Page page = heap.pages.first(kind); page != null; page = page.next) {
        audit.checkPage(kind, page);
      }
    }
    audit.checkPagesWithRoom();
    require(
        heap.arrays.measureHeld() == heap.arrays.jvm.heldBytes(), "the held bytes are miscounted");
    heap.stringTable.audit(audit.internedStrings, string -> ObjectWalker.isAllocated(heap, string));
    long unexplained =
        heap.bytesInUse() - audit.objectBytes - heap.stringTable.chargedBytes() - unownedBytes;
    long strayParts = ObjectWalker.count(heap, Kind.PART) - audit.ownedParts;
    require(strayParts == 0 || (isAllocating && strayParts == 1), "a part belongs to no table");
    if (isAllocating ? unexplained < 0 : unexplained != 0) {
      require(false, "the books are off by " + unexplained + " bytes");
    }
  }

  private static void require(boolean holds, String fault) {
    if (!holds) {
      throw new IllegalStateException("heap fault: " + fault);
    }
  }

  private void checkPage(Kind kind, Page page) {
    require(page.kind() == kind && page.cellCount > 0, "a page is in the wrong list");
    require(heap.arrays.find(page.segment, page.start) == page, "a page is not in its segment");
    require(heap.segments[page.segment] == page.words, "a page has left its array behind");
    int free = 0;
    for (int cell = page.free; cell != Page.NO_CELL; cell = (int) (page.words[cell] >> 32)) {
      require(isCell(page, cell), "a free list leaves its page");
      require((int) page.words[cell] == 0, "a free list holds a cell that is in use");
      require(++free <= page.cellCount, "a free list is a loop");
    }
    require(free + page.used == page.cellCount, "a free list has lost cells");
    require(
        heap.pages.isCurrent(page) ? !page.hasRoom : page.hasRoom == (free > 0),
        "a page's room is misfiled");
    if (kind == Kind.PART) {
      return;
    }
    int objects = 0;
    for (int cell = page.start; cell < page.end(); cell += page.cellWords) {
      long header = page.words[cell];
      if ((header & Headers.KIND_MASK) != 0) {
        objects++;
        require(
            !keepsAges || page.young || (header & Headers.WHITES) == 0,
            "an old page holds a young object");
        checkObject(kind, kind.tag | page.address(cell), header);
      }
    }
    require(objects == page.used, "a page miscounts its objects");
  }

  private static boolean isCell(Page page, int cell) {
    return cell >= page.start && cell < page.end() && (cell - page.start) % page.cellWords == 0;
  }

  private void checkPagesWithRoom() {
    for (Space space = heap.pages.firstSpace; space != null; space = space.next) {
      Page before = null;
      for (Page page = space.firstWithRoom; page != null; page = page.nextWithRoom) {
        require(
            page.hasRoom && page.space().equals(space) && page.previousWithRoom == before,
            "a list of pages with room is broken");
        before = page;
      }
    }
  }

  private void checkObject(Kind kind, long object, long header) {
    require(Headers.kind(heap, object) == kind, "an object is in a page of another kind");
    require(Long.bitCount(header & Headers.COLOR) <= 1, "an object has two colours");
    if (kind == Kind.STRING) {
      boolean isInterned = (header & Strings.INTERNED) != 0;
      require(isInterned || Values.isLongString(object), "a short string is not interned");
      internedStrings += isInterned ? 1 : 0;
    } else if (kind == Kind.TABLE) {
      checkTable(object, header);
    } else if (kind == Kind.THREAD) {
      checkThread(Threads.of(heap, object), object);
    }
    objectBytes += ObjectWalker.size(heap, object);
  }

  private void checkTable(long table, long header) {
    long array = Tables.word(heap, table, Tables.ARRAY);
    long nodes = Tables.word(heap, table, Tables.NODES);
    checkPart(array, PartWord.count(array), (header & Tables.OWNS_ARRAY) != 0);
    checkFill(array, (int) (header >> 32));
    if (LargeTables.isLarge(heap, table)) {
      require(LargeTables.isSound(heap, table), "a large table has lost an entry");
      ownedParts +=
          LargeTables.chunkCount(heap, table) + (LargeTables.ownedNodes(heap, table) == 0 ? 0 : 1);
      return;
    }
    require((array < 0) == (nodes < 0), "a table is half guarded");
    checkPart(
        nodes, Tables.nodeCount(heap, table) * HashPart.SIZE, (header & Tables.OWNS_NODES) != 0);
    checkChains(nodes, Tables.nodeCount(heap, table));
  }

  private void checkPart(long part, int words, boolean isOwned) {
    if (isOwned) {
      Page page = heap.arrays.find(PartWord.segment(part), PartWord.offset(part));
      require(
          page != null
              && page.kind() == Kind.PART
              && isCell(page, PartWord.offset(part))
              && words <= page.cellWords,
          "a table's part is not a cell that fits it");
      ownedParts++;
    }
  }

  private void checkFill(long array, int fill) {
    long[] words = heap.segments[PartWord.segment(array)];
    require(fill <= PartWord.count(array), "a table's fill is beyond its array");
    for (int position = 0;
        fill != Tables.HAS_HOLES && position < PartWord.count(array);
        position++) {
      boolean isNil = words[PartWord.offset(array) + position] == NIL;
      require(isNil == (position >= fill), "a table's fill is wrong");
    }
  }

  private void checkChains(long nodes, int count) {
    long[] words = heap.segments[PartWord.segment(nodes)];
    int first = PartWord.offset(nodes);
    int end = first + count * HashPart.SIZE;
    for (int node = first; node < end; node += HashPart.SIZE) {
      int next = node + (int) words[node + HashPart.LINK];
      require(
          next >= first && next < end && (next - first) % HashPart.SIZE == 0,
          "a chain leaves its table");
    }
    for (int node = first; node < end; node += HashPart.SIZE) {
      if (words[node + HashPart.VALUE] != NIL) {
        long key = words[node];
        int at = HashPart.mainPosition(nodes, key, HashPart.storedHash(words, node));
        for (int hops = 0; words[at] != key && hops < count; hops++) {
          at += (int) words[at + HashPart.LINK];
        }
        require(key != NIL && at == node, "a key is not in its chain, or is there twice");
      }
    }
  }

  private void checkThread(LuaThread thread, long object) {
    require(thread.reference == object, "a thread has another's stack");
    require(thread.top <= thread.frame, "a stack's values run into its frames");
    int highest = -1;
    for (int index = 0; index < thread.openCount; index++) {
      long upvalue = thread.openUpvalues[index];
      require(
          ObjectWalker.isAllocated(heap, upvalue)
              && Upvalues.isOpen(heap, upvalue)
              && Upvalues.thread(heap, upvalue) == thread
              && Headers.upper(heap, upvalue) > highest,
          "a thread's list of open upvalues is broken");
      highest = Headers.upper(heap, upvalue);
    }
    require(highest == thread.highestOpenSlot, "a thread's highest open slot is wrong");
  }
}
