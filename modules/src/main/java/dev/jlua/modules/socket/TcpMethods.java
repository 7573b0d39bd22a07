package dev.jlua.modules.socket;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.modules.system.Deadline;
import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.interpreter.operation.TextBuffer;
import dev.jlua.vm.library.support.ArgumentCheck;
import dev.jlua.vm.library.support.LibraryText;
import dev.jlua.vm.library.support.ResultPusher;
import dev.jlua.vm.text.Bytes;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The methods of TCP sockets. */
final class TcpMethods extends SocketMethods {
  private enum Method {
    accept,
    bind,
    connect,
    setpeername,
    listen,
    send,
    receive,
    shutdown,
    getstats,
    setstats
  }

  private static final Method[] METHODS = Method.values();
  private static final String[] DIRECTIONS = {"receive", "send", "both"};
  private static final int DEFAULT_BACKLOG = 32;

  /** In place of a count of bytes to receive. */
  private static final long LINE = -1;

  private static final long ALL = Long.MAX_VALUE;

  TcpMethods() {
    super("tcp", METHODS, TcpSocket.MASTER, TcpSocket.CLIENT, TcpSocket.SERVER);
  }

  private TcpSocket socket(Vm vm, @Nullable String className) {
    return (TcpSocket) self(vm, className);
  }

  @Override
  int callOwn(Vm vm, int method) throws IOException {
    return switch (METHODS[method]) {
      case accept -> {
        TcpSocket server = socket(vm, TcpSocket.SERVER);
        TcpSocket client = new TcpSocket(server.network, server.family);
        long userdata = push(vm, client);
        server.accept(client, server.deadline(vm));
        reclass(vm, userdata);
        yield 1;
      }
      case bind -> bind(vm, TcpSocket.MASTER);
      case connect, setpeername -> {
        TcpSocket socket = socket(vm, null);
        try {
          socket.connect(vm, ArgumentCheck.text(vm, 2), ArgumentCheck.text(vm, 3));
        } finally {
          reclass(vm, vm.argument(1));
        }
        yield ResultPusher.number(vm, 1);
      }
      case listen -> {
        socket(vm, TcpSocket.MASTER).listen(ArgumentCheck.integer(vm, 2, DEFAULT_BACKLOG));
        reclass(vm, vm.argument(1));
        yield ResultPusher.number(vm, 1);
      }
      case send -> send(vm, socket(vm, TcpSocket.CLIENT));
      case receive -> receive(vm, socket(vm, TcpSocket.CLIENT));
      case shutdown -> {
        TcpSocket socket = socket(vm, TcpSocket.CLIENT);
        int direction = ArgumentCheck.option(vm, 2, "both", DIRECTIONS);
        socket.shutDown(direction != 1, direction != 0);
        yield ResultPusher.number(vm, 1);
      }
      case getstats -> {
        TcpSocket socket = socket(vm, TcpSocket.CLIENT);
        yield ResultPusher.number(vm, socket.received)
            + ResultPusher.number(vm, socket.sent)
            + ResultPusher.number(vm, Deadline.now() - socket.birth);
      }
      case setstats -> setStatistics(vm, socket(vm, TcpSocket.CLIENT));
    };
  }

  private static int setStatistics(Vm vm, TcpSocket socket) {
    socket.received = (double) ArgumentCheck.wide(vm, 2, (long) socket.received);
    socket.sent = (double) ArgumentCheck.wide(vm, 3, (long) socket.sent);
    if (vm.toNumber(vm.argument(4)) != NIL) {
      socket.birth = Deadline.now() - ArgumentCheck.number(vm, 4);
    }
    return ResultPusher.number(vm, 1);
  }

  private static int send(Vm vm, TcpSocket socket) {
    long data = ArgumentCheck.string(vm, 2);
    int length = Strings.length(vm.heap, data);
    long at = Math.max(1, LibraryText.position(ArgumentCheck.wide(vm, 3, 1), length)) - 1;
    long end = Math.min(length, LibraryText.position(ArgumentCheck.wide(vm, 4, -1), length));
    Deadline deadline = socket.deadline(vm);
    try {
      while (at < end) {
        int count =
            socket.send(
                Strings.bytes(vm.heap, data),
                Strings.offset(vm.heap, data) + (int) at,
                (int) (end - at),
                deadline);
        vm.charge(1 + count / Bytes.BYTES_PER_STEP);
        at += count;
      }
    } catch (IOException failure) {
      return ResultPusher.failure(vm, SocketFailure.wordingOf(failure))
          + ResultPusher.number(vm, (double) at);
    }
    return succeeded(vm, Values.number((double) at));
  }

  private static int succeeded(Vm vm, long result) {
    vm.push(result);
    vm.push(NIL, NIL);
    return 3;
  }

  private static int receive(Vm vm, TcpSocket socket) {
    long prefix = ArgumentCheck.isAbsent(vm, 3) ? NIL : ArgumentCheck.string(vm, 3);
    long wanted = amount(vm);
    TextBuffer buffer = vm.buffer;
    int start = buffer.size();
    if (prefix != NIL) {
      buffer.appendValue(prefix);
    }
    int given = buffer.size() - start;
    Deadline deadline = socket.deadline(vm);
    try {
      // The prefix counts towards a number of bytes.
      for (boolean isDone = given > 0 && wanted != LINE && wanted <= given; !isDone; ) {
        socket.fill(deadline);
        int before = socket.input.position();
        isDone =
            wanted == LINE
                ? takeLine(socket.input, buffer)
                : take(socket.input, buffer, wanted - (buffer.size() - start));
        socket.received += socket.input.position() - before;
        vm.charge(1 + (socket.input.position() - before) / Bytes.BYTES_PER_STEP);
      }
    } catch (IOException failure) {
      String reason = SocketFailure.wordingOf(failure);
      if (wanted != ALL || !reason.equals(SocketFailure.CLOSED) || buffer.size() - start == given) {
        return ResultPusher.failure(vm, reason) + ResultPusher.value(vm, buffer.finish(start));
      }
    }
    return succeeded(vm, buffer.finish(start));
  }

  private static long amount(Vm vm) {
    boolean isCount = vm.toNumber(vm.argument(2)) != NIL;
    String pattern = isCount ? "" : ArgumentCheck.text(vm, 2, "*l");
    ArgumentCheck.require(
        vm,
        isCount
            ? ArgumentCheck.number(vm, 2) >= 0
            : pattern.startsWith("*l") || pattern.startsWith("*a"),
        2,
        "invalid receive pattern");
    return isCount
        ? Math.min((long) ArgumentCheck.number(vm, 2), ALL - 1)
        : pattern.startsWith("*l") ? LINE : ALL;
  }

  // These two return whether they have all that they want.

  private static boolean take(ByteBuffer input, TextBuffer to, long wanted) {
    int count = (int) Math.min(wanted, input.remaining());
    input.get(to.reserve(count), to.size(), count);
    to.setSize(to.size() + count);
    return count == wanted;
  }

  private static boolean takeLine(ByteBuffer input, TextBuffer to) {
    while (input.hasRemaining()) {
      byte next = input.get();
      if (next == '\n') {
        return true;
      }
      if (next != '\r') {
        to.append(next);
      }
    }
    return false;
  }
}
