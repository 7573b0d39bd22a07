package dev.jlua.modules.socket;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.modules.system.Deadline;
import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.library.support.ArgumentCheck;
import dev.jlua.vm.library.support.FieldAccess;
import dev.jlua.vm.library.support.ResultPusher;
import java.io.IOException;
import java.nio.channels.SelectionKey;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * One call of {@code socket.select}. It takes any object whose {@code getfd} gives a socket's
 * number.
 */
final class Selection {
  /** An object to watch, which is kept alive meanwhile. */
  private record Watch(long object, int number, boolean isToWrite) {}

  private static final int BYTES_PER_WATCH = 128;

  private final Vm vm;
  private final Network network;
  private final List<Watch> watches = new ArrayList<>();
  private final Set<Watch> ready = new LinkedHashSet<>();
  private long charged;

  Selection(Vm vm, Network network) {
    this.vm = vm;
    this.network = network;
  }

  int run() throws IOException {
    double seconds = ArgumentCheck.isAbsent(vm, 3) ? -1 : ArgumentCheck.number(vm, 3);
    vm.setTop(vm.base() + 2);
    try {
      long kept = FieldAccess.pushTable(vm, 0, 0);
      gather(1, kept);
      gather(2, kept);
      await(new Deadline(vm, seconds));
      return pushReady(false)
          + pushReady(true)
          + (ready.isEmpty() ? ResultPusher.text(vm, SocketFailure.TIMEOUT) : 0);
    } finally {
      vm.refundScratch(charged);
    }
  }

  private void gather(int position, long kept) {
    long list = ArgumentCheck.isAbsent(vm, position) ? NIL : ArgumentCheck.table(vm, position);
    for (int index = 1; list != NIL; index++) {
      long object = vm.operators.index(list, Values.number(index));
      if (object == NIL) {
        return;
      }
      Tables.set(vm.heap, kept, Tables.isValidKey(object) ? object : Values.TRUE, Values.TRUE);
      double number = Values.toDouble(vm.toNumber(ask(object, "getfd")));
      vm.charge(1);
      if (number >= 0) {
        vm.chargeScratch(BYTES_PER_WATCH);
        charged += BYTES_PER_WATCH;
        Watch watch = new Watch(object, (int) number, position == 2);
        watches.add(watch);
        if (position == 1 && Values.isTruthy(ask(object, "dirty"))) {
          ready.add(watch);
        }
      }
    }
  }

  /** Returns the result of an object's method, or nil if it has no such method. */
  private long ask(long object, String method) {
    int slot = vm.top();
    if (FieldAccess.push(vm, object, method) != NIL) {
      vm.push(object);
      vm.call(slot, 1);
    }
    return vm.pop();
  }

  private void await(Deadline deadline) throws IOException {
    boolean mustLookAgain;
    do {
      Map<Endpoint, Integer> wanted = new HashMap<>();
      Map<Watch, Integer> operations = new LinkedHashMap<>();
      for (Watch watch : watches) {
        Endpoint socket = network.find(watch.number);
        int operation = socket == null ? 0 : socket.operation(watch.isToWrite);
        if (socket instanceof TcpSocket tcp && tcp.isBroken()) {
          ready.add(watch);
        } else if (socket != null && operation != 0) {
          wanted.put(socket, wanted.getOrDefault(socket, 0) | operation);
          operations.put(watch, operation);
        }
      }
      Map<Endpoint, Integer> found =
          network.select(wanted, ready.isEmpty() ? deadline : new Deadline(vm, 0));
      // A connection that has just been made can be written, but perhaps not yet read.
      mustLookAgain = false;
      for (Map.Entry<Watch, Integer> entry : operations.entrySet()) {
        int met = found.getOrDefault(network.find(entry.getKey().number), 0) & entry.getValue();
        if (met == SelectionKey.OP_CONNECT) {
          mustLookAgain = true;
        } else if (met != 0) {
          ready.add(entry.getKey());
        }
      }
    } while (mustLookAgain);
  }

  /** Pushes a list of objects, in which each is also the key of its index. */
  private int pushReady(boolean isToWrite) {
    long table = FieldAccess.pushTable(vm, 0, 0);
    int count = 0;
    for (Watch watch : ready) {
      if (watch.isToWrite == isToWrite && Tables.isValidKey(watch.object)) {
        Tables.setIndex(vm.heap, table, ++count, watch.object);
        Tables.set(vm.heap, table, watch.object, Values.number(count));
      }
    }
    return 1;
  }
}
