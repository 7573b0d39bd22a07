package dev.jlua.modules.socket;

import dev.jlua.modules.system.Deadline;
import java.io.IOException;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One state's open sockets, by the numbers that stand for their descriptors, and its selector. */
final class Network {
  private static final int FIRST_NUMBER = 3;

  private final Map<Integer, Endpoint> byNumber = new HashMap<>();
  private final BitSet taken = new BitSet();

  /** It is open only while a socket is, since nothing else would close it. */
  private @Nullable Selector selector;

  int add(Endpoint endpoint) {
    int number = taken.nextClearBit(FIRST_NUMBER);
    taken.set(number);
    byNumber.put(number, endpoint);
    return number;
  }

  @Nullable Endpoint find(int number) {
    return byNumber.get(number);
  }

  /** Forgets a socket whose channel has been closed. */
  void remove(int number) throws IOException {
    byNumber.remove(number);
    taken.clear(number);
    if (selector != null && byNumber.isEmpty()) {
      selector.close();
      selector = null;
    } else if (selector != null) {
      // A channel keeps its descriptor until the selector has seen that it is closed.
      selector.selectNow();
    }
  }

  /** Waits until a socket can be read or written, and else fails with a time-out. */
  void await(Endpoint endpoint, boolean isToWrite, Deadline deadline) throws IOException {
    if (deadline.nextSlice() == 0
        || select(Map.of(endpoint, endpoint.operation(isToWrite)), deadline).isEmpty()) {
      throw new SocketFailure(SocketFailure.TIMEOUT);
    }
  }

  /** Waits for any of some operations of open sockets, and returns those that are ready. */
  Map<Endpoint, Integer> select(Map<Endpoint, Integer> wanted, Deadline deadline)
      throws IOException {
    Map<Endpoint, Integer> ready = new HashMap<>();
    if (wanted.isEmpty()) {
      deadline.sleep();
      return ready;
    }
    Selector open = selector == null ? Selector.open() : selector;
    selector = open;
    List<SelectionKey> keys = new ArrayList<>();
    try {
      for (Map.Entry<Endpoint, Integer> entry : wanted.entrySet()) {
        keys.add(entry.getKey().channel().register(open, entry.getValue(), entry.getKey()));
      }
      open.selectedKeys().clear();
      int count = open.selectNow();
      for (long slice; count == 0 && (slice = deadline.nextSlice()) > 0; ) {
        count = open.select((slice + 999_999) / 1_000_000);
      }
      for (SelectionKey key : open.selectedKeys()) {
        ready.put((Endpoint) key.attachment(), key.readyOps());
      }
      return ready;
    } finally {
      for (SelectionKey key : keys) {
        key.interestOps(0);
      }
    }
  }
}
