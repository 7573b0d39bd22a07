package dev.jlua.vm.heap.table;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.Headers;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.memory.Copyable;
import dev.jlua.vm.heap.memory.SegmentPool;
import dev.jlua.vm.heap.value.HeapExhausted;
import dev.jlua.vm.heap.value.Values;
import java.util.Arrays;

/**
 * A large table's other entries, in chunks of one page.
 *
 * <pre>
 * | 1024 records of three words | 2048 buckets, two to a word |
 * </pre>
 *
 * <p>A record is laid out as a node of a {@link HashPart}, but it is chained by numbers: a bucket
 * or a link holds a record's number plus one. The records are numbered without gaps. This is linear
 * hashing, so a new chunk takes over half of one older chunk's buckets, and nothing else moves.
 */
final class ChunkedMap extends Copyable {
  static final int RECORDS = SegmentPool.PAGE_WORDS / 4;

  private static final int BUCKETS = 2 * RECORDS;
  private static final int FIRST_BUCKET = RECORDS * HashPart.SIZE;
  private static final long LOWER_HALF = 0xFFFF_FFFFL;

  /** How many records there are, those of removed entries included. */
  int count;

  private long[] chunks = new long[0];
  private int chunkCount;
  private int mask;

  long[] words(Heap heap, int record) {
    return heap.words(chunks[record / RECORDS]);
  }

  int offset(int record) {
    return Values.offset(chunks[record / RECORDS]) + record % RECORDS * HashPart.SIZE;
  }

  long word(Heap heap, int record, int word) {
    return words(heap, record)[offset(record) + word];
  }

  /** Returns the record with exactly this key, or {@link HashPart#ABSENT}. */
  int find(Heap heap, long key, int hash) {
    int record = count == 0 ? HashPart.ABSENT : head(heap, bucket(hash)) - 1;
    while (record != HashPart.ABSENT) {
      long[] words = words(heap, record);
      int at = offset(record);
      if (words[at] == key) {
        break;
      }
      record = (int) words[at + HashPart.LINK] - 1;
    }
    return record;
  }

  boolean isFull() {
    return count == chunkCount * RECORDS;
  }

  /** Adds a record, for which there must be room. */
  void append(Heap heap, long key, int hash, long value) {
    long[] words = words(heap, count);
    int at = offset(count);
    words[at] = key;
    words[at + HashPart.VALUE] = value;
    words[at + HashPart.LINK] = (long) hash << Integer.SIZE;
    link(heap, count++);
  }

  /** Drops a record, and gives its number to the last one. */
  void remove(Heap heap, int record) {
    int last = --count;
    relink(heap, record, (int) word(heap, record, HashPart.LINK));
    if (record != last) {
      relink(heap, last, record + 1);
      System.arraycopy(
          words(heap, last), offset(last), words(heap, record), offset(record), HashPart.SIZE);
    }
    if (count <= (chunkCount - 2) * RECORDS) {
      dropChunk(heap);
    }
  }

  /** Makes room for more records. That may collect. */
  void addChunk(Heap heap) {
    if (chunkCount == Tables.MAX_SIZE / RECORDS) {
      throw new HeapExhausted();
    } else if (chunkCount == chunks.length) {
      chunks = Arrays.copyOf(chunks, 2 * chunkCount + 1);
    }
    long chunk = heap.allocate(Headers.PART, SegmentPool.PAGE_WORDS);
    int at = Values.offset(chunk);
    heap.words(chunk)[at + FIRST_BUCKET] = 0;
    HashPart.repeat(heap.words(chunk), at + FIRST_BUCKET, 1, BUCKETS / 2);
    int added = chunkCount;
    chunks[added] = chunk;
    setChunkCount(added + 1);
    if (count > 0) {
      redistribute(heap, added - Integer.highestOneBit(added));
    }
  }

  private void dropChunk(Heap heap) {
    setChunkCount(chunkCount - 1);
    redistribute(heap, chunkCount);
    free(heap, chunkCount);
  }

  private void setChunkCount(int newCount) {
    chunkCount = newCount;
    mask = Tables.nodeCountFor(newCount) * BUCKETS - 1;
  }

  /** Puts the records of one chunk's buckets where they now belong. */
  private void redistribute(Heap heap, int chunk) {
    for (int bucket = chunk * BUCKETS; bucket < (chunk + 1) * BUCKETS; bucket++) {
      int next = head(heap, bucket);
      setHead(heap, bucket, 0);
      while (next != 0) {
        int record = next - 1;
        next = (int) word(heap, record, HashPart.LINK);
        link(heap, record);
      }
    }
  }

  private void link(Heap heap, int record) {
    int bucket = bucketOf(heap, record);
    setNext(heap, record, head(heap, bucket));
    setHead(heap, bucket, record + 1);
  }

  /** Changes the bucket or the link that leads to a record. */
  private void relink(Heap heap, int record, int next) {
    int bucket = bucketOf(heap, record);
    int before = head(heap, bucket) - 1;
    if (before == record) {
      setHead(heap, bucket, next);
      return;
    }
    while ((int) word(heap, before, HashPart.LINK) - 1 != record) {
      before = (int) word(heap, before, HashPart.LINK) - 1;
    }
    setNext(heap, before, next);
  }

  private void setNext(Heap heap, int record, int next) {
    long[] words = words(heap, record);
    int at = offset(record) + HashPart.LINK;
    words[at] = (words[at] & ~LOWER_HALF) | next;
  }

  private int bucketOf(Heap heap, int record) {
    return bucket(HashPart.storedHash(words(heap, record), offset(record)));
  }

  private int bucket(int hash) {
    long product = hash * 0x9E37_79B9_7F4A_7C15L;
    int bucket = (int) ((product ^ product >>> 32) * 0x9E37_79B9_7F4A_7C15L >>> 32) & mask;
    return bucket & (mask >>> 1 | (bucket - chunkCount * BUCKETS) >> 31);
  }

  private int head(Heap heap, int bucket) {
    long chunk = chunks[bucket / BUCKETS];
    return (int) (heap.words(chunk)[wordOfBucket(chunk, bucket)] >>> Integer.SIZE * (bucket & 1));
  }

  private void setHead(Heap heap, int bucket, int next) {
    long chunk = chunks[bucket / BUCKETS];
    long[] words = heap.words(chunk);
    int at = wordOfBucket(chunk, bucket);
    int shift = Integer.SIZE * (bucket & 1);
    words[at] = (words[at] & ~(LOWER_HALF << shift)) | (long) next << shift;
  }

  private static int wordOfBucket(long chunk, int bucket) {
    return Values.offset(chunk) + FIRST_BUCKET + (bucket & BUCKETS - 1) / 2;
  }

  int chunkCount() {
    return chunkCount;
  }

  void release(Heap heap) {
    while (chunkCount > 0) {
      free(heap, --chunkCount);
    }
  }

  private void free(Heap heap, int chunk) {
    heap.freePart(Values.segment(chunks[chunk]), Values.offset(chunks[chunk]));
  }

  boolean isSound(Heap heap) {
    for (int record = 0; record < count; record++) {
      int hash = HashPart.storedHash(words(heap, record), offset(record));
      if (word(heap, record, HashPart.VALUE) != NIL
          && find(heap, word(heap, record, 0), hash) != record) {
        return false;
      }
    }
    return true;
  }
}
