package dev.jlua.vm.jsr223;

import dev.jlua.LuaException;
import dev.jlua.LuaFunction;
import dev.jlua.LuaTable;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A state's standard input, which comes from whichever reader its context has. Lua reads ahead to
 * the end of a line. When the reader changes, what a script has not used is taken back out of the
 * state and kept for the reader that it came from.
 */
final class ContextInput extends InputStream {
  private final EngineState state;
  private final Map<@Nullable Reader, Feed> feeds = new WeakHashMap<>();

  /** Null while Lua's buffer is being emptied. */
  private @Nullable Feed current;

  private boolean mayHaveReadAhead;

  /** Is {@code io.stdin:read("*a")}, unless the state has no {@code io}. */
  private @Nullable Supplier<byte @Nullable []> readRest;

  /** One reader's bytes: first those that were taken back, then new ones. */
  private static final class Feed {
    final InputStream fresh;
    ByteBuffer takenBack = ByteBuffer.allocate(0);

    Feed(InputStream fresh) {
      this.fresh = fresh;
    }
  }

  ContextInput(EngineState state) {
    this.state = state;
  }

  /** Takes hold of {@code io.stdin}, before a script can replace it. */
  void attach(LuaTable globals) {
    try (LuaTable io = globals.get("io", LuaTable.class);
        LuaFunction getMetatable = globals.get("getmetatable", LuaFunction.class)) {
      if (io != null && getMetatable != null) {
        Object file = io.get("stdin");
        try (LuaTable methods = getMetatable.call(file).table(1)) {
          LuaFunction read = methods.get("read", LuaFunction.class);
          readRest = read == null ? null : () -> read.call(file, "*a").get(1, byte[].class);
        }
      }
    }
  }

  void readFrom(@Nullable Reader reader) {
    if (readRest == null) {
      return;
    }
    Feed next = feeds.computeIfAbsent(reader, key -> new Feed(state.streams.input()));
    Feed last = current;
    if (last != null && last != next && mayHaveReadAhead) {
      current = null;
      takeBack(last, readRest);
    }
    current = next;
  }

  private void takeBack(Feed feed, Supplier<byte @Nullable []> reading) {
    try {
      byte[] unused = reading.get();
      if (unused != null) {
        ByteBuffer all = ByteBuffer.allocate(unused.length + feed.takenBack.remaining());
        feed.takenBack = all.put(unused).put(feed.takenBack).flip();
      }
      mayHaveReadAhead = false;
    } catch (LuaException closedByScript) {
      // A closed file has no buffer any more.
    }
  }

  @Override
  public int read() throws IOException {
    byte[] single = new byte[1];
    return read(single, 0, 1) < 0 ? -1 : single[0] & 0xff;
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    Feed feed = current;
    if (feed == null) {
      return -1;
    }
    mayHaveReadAhead = true;
    if (!feed.takenBack.hasRemaining()) {
      return feed.fresh.read(bytes, offset, length);
    }
    int count = Math.min(length, feed.takenBack.remaining());
    feed.takenBack.get(bytes, offset, count);
    return count;
  }
}
