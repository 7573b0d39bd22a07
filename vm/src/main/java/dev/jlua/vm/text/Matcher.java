package dev.jlua.vm.text;

import dev.jlua.vm.hint.Inlined;
import dev.jlua.vm.hint.LongLoops;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Matches Lua patterns. A state has one, which keeps its recent patterns in compiled form.
 *
 * <p>Backtracking uses an array, not the Java stack. A pattern is a straight list, so each of its
 * repeats has at most one choice waiting there, and captures need no undoing: going forward again
 * sets them again. All offsets are into the subject's array. The results of a search last until the
 * next one.
 */
public final class Matcher {
  /** The length of a capture that holds a position. */
  public static final int POSITION = -1;

  public static final int UNKNOWN_NAME = -1;

  /** The special characters, as a bit for each of the 64 from the space on. */
  private static final long SPECIALS =
      1L << '^' - ' '
          | 1L << '$' - ' '
          | 1L << '*' - ' '
          | 1L << '+' - ' '
          | 1L << '?' - ' '
          | 1L << '.' - ' '
          | 1L << '(' - ' '
          | 1L << '[' - ' '
          | 1L << '%' - ' '
          | 1L << '-' - ' ';

  private static final int NO_MATCH = -1;
  private static final int FIRST_SIZE = 8;
  private static final int CACHE_SIZE = 256;
  private static final int NAME_BITS = 7;
  private static final int NAME_COUNT = 1 << NAME_BITS;
  private static final int LONGEST_CACHED = 256;
  private static final int CHOICE_WORDS = 3;
  private static final int STEPS_PER_CHARGE = 4096;

  /** Compiled patterns beyond this size are charged to the meter, until they are released. */
  private static final int UNCHARGED_BYTES = 128 << 10;

  private final WorkMeter meter;

  /** Both start small, and grow to their full size once a state has compiled a few patterns. */
  private @Nullable Pattern[] cache = new Pattern[FIRST_SIZE];

  private @Nullable Pattern[] named = new Pattern[FIRST_SIZE];
  private int compilations;
  private final int[] captureStarts = new int[Pattern.MAX_CAPTURES];
  private final int[] captureLengths = new int[Pattern.MAX_CAPTURES];

  /** For each repeat that may yet be changed: its item, its least end, and its present end. */
  private int[] choices = new int[8 * CHOICE_WORDS];

  private int choicesEnd;
  private final boolean hasGraphicClass;
  private Pattern pattern;
  private int matchStart;
  private int matchEnd;
  private int steps;
  private long cachedBytes;
  private long chargedBytes;

  /** Makes a matcher that reports its work to a meter. */
  public Matcher(WorkMeter meter, boolean hasGraphicClass) {
    this.hasGraphicClass = hasGraphicClass;
    this.pattern = new Pattern(hasGraphicClass);
    this.meter = meter;
  }

  /** Whether a pattern has a character that stands for anything but itself. */
  @Inlined
  public static boolean hasSpecials(byte[] bytes, int offset, int length) {
    for (int at = offset; at < offset + length && bytes[at] != 0; at++) {
      int place = bytes[at] - ' ';
      if (place >>> 6 == 0 && (SPECIALS >>> place & 1) != 0) {
        return true;
      }
    }
    return false;
  }

  /** Chooses the pattern of the searches that follow. A {@code ^} in it is no anchor. */
  public void use(byte[] bytes, int offset, int length) {
    if (length <= LONGEST_CACHED) {
      pattern = cached(bytes, offset, length);
    } else if (!pattern.isCompiledFrom(bytes, offset, length)) {
      pattern = compileLong(bytes, offset, length);
    }
    steps += length / Bytes.BYTES_PER_STEP;
  }

  /**
   * Gives the chosen pattern a name other than 0, by which it can be chosen without reading its
   * text. The name holds for one {@code era}, and until the pattern is given another.
   *
   * @param note what {@link #useNamed} then returns; not negative
   */
  public void name(long name, long era, int note) {
    if (pattern.sourceLength <= LONGEST_CACHED) {
      pattern.name = name;
      pattern.era = era;
      pattern.note = note;
      named[placeOf(name)] = pattern;
    }
  }

  /** Chooses a pattern by its name, and returns its note; else {@link #UNKNOWN_NAME}. */
  @Inlined
  public int useNamed(long name, long era) {
    Pattern found = named[placeOf(name)];
    if (found == null || found.name != name || found.era != era) {
      return UNKNOWN_NAME;
    }
    if (found != pattern) {
      pattern = found;
    }
    steps += found.sourceLength / Bytes.BYTES_PER_STEP;
    return found.note;
  }

  private int placeOf(long name) {
    return (int) (name * 0x9E37_79B9_7F4A_7C15L >>> Long.SIZE - NAME_BITS) & named.length - 1;
  }

  /**
   * Looks for the first match that starts at {@code from} or, if not anchored, after it.
   *
   * @param origin where the subject starts, which only a frontier needs to know
   * @throws TextException if matching reaches a fault in the pattern
   */
  public boolean search(byte[] subject, int origin, int limit, int from, boolean anchored) {
    int start = from;
    int end;
    do {
      if (!anchored) {
        start = nextCandidate(subject, start, limit);
      }
      if (pattern.firstSet != Pattern.ANYTHING && !isIn(pattern.firstSet, subject, start, limit)) {
        end = NO_MATCH;
      } else if (pattern.isOneSet) {
        end =
            pattern.items[0] == Pattern.ONE
                ? start + 1
                : endOfRun(pattern.firstSet, subject, start + 1, limit);
        steps++;
      } else {
        end = matchAt(subject, origin, limit, start);
      }
    } while (end == NO_MATCH && !anchored && start++ < limit);
    matchStart = start;
    matchEnd = end;
    report();
    return end != NO_MATCH;
  }

  /** Where the match starts. */
  public int start() {
    return matchStart;
  }

  /** The offset after the match. */
  public int end() {
    return matchEnd;
  }

  /** How many captures the pattern has. */
  public int captureCount() {
    return pattern.captureCount;
  }

  /** Where a capture starts, counting captures from 0. */
  public int captureStart(int capture) {
    return captureStarts[capture];
  }

  /**
   * A capture's length, or {@link #POSITION}.
   *
   * @throws TextException if the pattern never closes it
   */
  public int captureLength(int capture) {
    if ((pattern.unfinished & (1 << capture)) != 0) {
      throw new TextException("unfinished capture");
    }
    return captureLengths[capture];
  }

  private Pattern cached(byte[] bytes, int offset, int length) {
    int hash = length;
    for (int at = offset; at < offset + length; at++) {
      hash = hash * 31 + bytes[at];
    }
    // Two slots to a pattern, so that two in one loop do not keep pushing each other out.
    int slot = ((hash * 0x9e3779b9) >>> 16) & (cache.length - 2);
    Pattern newer = cache[slot];
    if (newer != null && newer.isCompiledFrom(bytes, offset, length)) {
      return newer;
    }
    Pattern older = cache[slot + 1];
    if (older != null && older.isCompiledFrom(bytes, offset, length)) {
      return older;
    }
    if (++compilations > FIRST_SIZE / 2 && cache.length < CACHE_SIZE) {
      named = new Pattern[NAME_COUNT];
      cache = new Pattern[CACHE_SIZE];
      cachedBytes = 0;
      return cached(bytes, offset, length);
    }
    Pattern replaced = older == null ? new Pattern(hasGraphicClass) : older;
    cachedBytes -= older == null ? 0 : older.footprint();
    replaced.name = 0;
    replaced.compile(bytes, offset, length);
    cachedBytes += replaced.footprint();
    cache[slot + 1] = newer;
    cache[slot] = replaced;
    chargeUpTo(cachedBytes);
    return replaced;
  }

  private Pattern compileLong(byte[] bytes, int offset, int length) {
    meter.charge(length);
    Pattern compiled = new Pattern(hasGraphicClass);
    compiled.compile(bytes, offset, length);
    chargeUpTo(cachedBytes + compiled.footprint());
    return compiled;
  }

  private void chargeUpTo(long heldBytes) {
    long more = heldBytes - UNCHARGED_BYTES - chargedBytes;
    if (more > 0) {
      boolean isCharged = false;
      try {
        meter.chargeBytes(more);
        chargedBytes += more;
        isCharged = true;
      } finally {
        if (!isCharged) {
          forgetPatterns();
        }
      }
    }
  }

  /** Returns what the meter has been charged for compiled patterns. */
  public long chargedBytes() {
    return chargedBytes;
  }

  /** Forgets all patterns if they have cost anything, and returns that cost. */
  public long releaseIfCharged() {
    long released = chargedBytes;
    if (released > 0) {
      forgetPatterns();
      chargedBytes = 0;
    }
    return released;
  }

  private void forgetPatterns() {
    Arrays.fill(cache, null);
    Arrays.fill(named, null);
    pattern = new Pattern(hasGraphicClass);
    choices = new int[8 * CHOICE_WORDS];
    cachedBytes = 0;
  }

  @Inlined
  @LongLoops
  private int nextCandidate(byte[] subject, int from, int limit) {
    int at = from;
    int set = pattern.firstSet;
    if (pattern.firstByte >= 0) {
      at = Bytes.indexOf(subject, from, limit, (byte) pattern.firstByte);
    } else if (set != Pattern.ANYTHING) {
      long[] sets = pattern.sets;
      while (at < limit && !Pattern.contains(sets, set, subject[at])) {
        at++;
      }
    }
    steps += (at - from) / Bytes.BYTES_PER_STEP;
    return at;
  }

  private int matchAt(byte[] subject, int origin, int limit, int start) {
    int[] items = pattern.items;
    int item = 0;
    int at = start;
    choicesEnd = 0;
    while (true) {
      if (++steps >= STEPS_PER_CHARGE) {
        report();
      }
      int first = items[item + 1];
      int second = items[item + 2];
      switch (items[item]) {
        case Pattern.DONE -> {
          return at;
        }
        case Pattern.LITERAL -> at = same(subject, at, limit, pattern.literals, first, second);
        case Pattern.ONE -> at = isIn(first, subject, at, limit) ? at + 1 : NO_MATCH;
        case Pattern.OPTIONAL -> {
          if (isIn(first, subject, at, limit)) {
            remember(item, at, ++at);
          }
        }
        case Pattern.POSSESSIVE -> {
          int end = endOfRun(first, subject, at, limit);
          at = end - at >= second ? end : NO_MATCH;
        }
        case Pattern.LONGEST ->
            at = longest(item, subject, at + second, endOfRun(first, subject, at, limit), limit);
        case Pattern.SHORTEST -> at = shortest(item, subject, at, limit);
        case Pattern.OPEN -> captureStarts[first] = at;
        case Pattern.CLOSE -> captureLengths[first] = at - captureStarts[first];
        case Pattern.POSITION -> {
          captureStarts[first] = at;
          captureLengths[first] = POSITION;
        }
        case Pattern.AT_END -> at = at == limit ? at : NO_MATCH;
        case Pattern.BALANCED -> at = balanced(subject, at, limit, first, second);
        case Pattern.FRONTIER -> at = frontier(first, subject, origin, at, limit);
        case Pattern.SAME_AS -> at = sameAsCapture(first, subject, at, limit);
        default -> throw new TextException(pattern.fault);
      }
      while (at == NO_MATCH) {
        if (choicesEnd == 0) {
          return NO_MATCH;
        }
        choicesEnd -= CHOICE_WORDS;
        item = choices[choicesEnd];
        at = nextChoice(item, subject, choices[choicesEnd + 1], choices[choicesEnd + 2], limit);
      }
      item += Pattern.ITEM_WORDS;
    }
  }

  /** Gives a repeat its next length, after the rest of the pattern failed at {@code end}. */
  private int nextChoice(int item, byte[] subject, int leastEnd, int end, int limit) {
    return switch (pattern.items[item]) {
      case Pattern.LONGEST -> longest(item, subject, leastEnd, end - 1, limit);
      case Pattern.SHORTEST ->
          isIn(pattern.items[item + 1], subject, end, limit)
              ? shortest(item, subject, end + 1, limit)
              : NO_MATCH;
      default -> leastEnd;
    };
  }

  private int longest(int item, byte[] subject, int leastEnd, int greatestEnd, int limit) {
    int following = pattern.items[item + 3];
    int end = greatestEnd;
    if (following != Pattern.ANYTHING && end < limit) {
      while (end >= leastEnd && !isIn(following, subject, end, limit)) {
        end--;
      }
      steps += (greatestEnd - end) / Bytes.BYTES_PER_STEP;
    }
    if (end < leastEnd) {
      return NO_MATCH;
    }
    remember(item, leastEnd, end);
    return end;
  }

  @LongLoops
  private int shortest(int item, byte[] subject, int leastEnd, int limit) {
    long[] sets = pattern.sets;
    int set = pattern.items[item + 1];
    int following = pattern.items[item + 3];
    int end = leastEnd;
    if (following != Pattern.ANYTHING) {
      while (end < limit
          && !Pattern.contains(sets, following, subject[end])
          && Pattern.contains(sets, set, subject[end])) {
        end++;
      }
      steps += (end - leastEnd) / Bytes.BYTES_PER_STEP;
    }
    remember(item, leastEnd, end);
    return end;
  }

  @Inlined
  private int endOfRun(int set, byte[] subject, int start, int limit) {
    if (set == Pattern.EVERY_BYTE) {
      return limit;
    }
    long[] sets = pattern.sets;
    int end = start;
    while (end < limit && Pattern.contains(sets, set, subject[end])) {
      end++;
    }
    steps += (end - start) / Bytes.BYTES_PER_STEP;
    return end;
  }

  private int same(byte[] subject, int at, int limit, byte[] text, int offset, int length) {
    if (length == 1) {
      return at < limit && subject[at] == text[offset] ? at + 1 : NO_MATCH;
    }
    steps += length / Bytes.BYTES_PER_STEP;
    return length <= limit - at && Bytes.equal(subject, at, text, offset, length)
        ? at + length
        : NO_MATCH;
  }

  private int sameAsCapture(int capture, byte[] subject, int at, int limit) {
    int length = captureLengths[capture];
    return length == POSITION
        ? NO_MATCH
        : same(subject, at, limit, subject, captureStarts[capture], length);
  }

  private int balanced(byte[] subject, int start, int limit, int opener, int closer) {
    if (start == limit || subject[start] != opener) {
      return NO_MATCH;
    }
    int depth = 1;
    int at = start + 1;
    for (; at < limit && depth > 0; at++) {
      if (subject[at] == closer) {
        depth--;
      } else if (subject[at] == opener) {
        depth++;
      }
    }
    steps += (at - start) / Bytes.BYTES_PER_STEP;
    return depth == 0 ? at : NO_MATCH;
  }

  private int frontier(int set, byte[] subject, int origin, int at, int limit) {
    byte before = at == origin ? 0 : subject[at - 1];
    byte after = at == limit ? 0 : subject[at];
    long[] sets = pattern.sets;
    return !Pattern.contains(sets, set, before) && Pattern.contains(sets, set, after)
        ? at
        : NO_MATCH;
  }

  @Inlined
  private boolean isIn(int set, byte[] subject, int at, int limit) {
    return at < limit && Pattern.contains(pattern.sets, set, subject[at]);
  }

  private void remember(int item, int leastEnd, int end) {
    if (choicesEnd == choices.length) {
      choices = Arrays.copyOf(choices, 2 * choicesEnd);
    }
    choices[choicesEnd] = item;
    choices[choicesEnd + 1] = leastEnd;
    choices[choicesEnd + 2] = end;
    choicesEnd += CHOICE_WORDS;
  }

  private void report() {
    int done = steps;
    if (done > 0) {
      steps = 0;
      meter.charge(done);
    }
  }
}
