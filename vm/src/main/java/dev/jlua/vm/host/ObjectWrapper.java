package dev.jlua.vm.host;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.Userdata;
import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.host.binding.AllowList;
import dev.jlua.vm.host.binding.Members;
import dev.jlua.vm.interpreter.Vm;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Wraps Java objects in userdata. An object keeps one userdata while Lua holds that, so it can be a
 * table's key: a weak table finds it by its identity hash, and on a collision by the next number.
 */
final class ObjectWrapper {
  /** So many objects with one identity hash keep their userdata; more are still {@code ==}. */
  private static final int PROBES = 3;

  private final HostState state;
  private final @Nullable AllowList allowList;
  private final Map<Members, Anchor> metatables = new HashMap<>();
  private @Nullable Anchor wrappers;
  private @Nullable Anchor equality;

  /** The payload of such a userdata. */
  private record Wrapper(Object object) {}

  /** The payload of a userdata that the host made itself. Those of the libraries stay hidden. */
  private record Payload(Object object) {}

  ObjectWrapper(HostState state, @Nullable AllowList allowList) {
    this.state = state;
    this.allowList = allowList;
  }

  boolean isAllowed(Object object) {
    return allowList != null && allowList.membersOf(object) != Members.NONE;
  }

  long push(Object object) {
    Vm vm = state.vm;
    Heap heap = state.heap;
    int slot = vm.top();
    long known = wrappers().pushOnto(state);
    long freeKey = Values.NIL;
    long userdata = Values.NIL;
    for (int probe = 0; probe < PROBES && userdata == Values.NIL; probe++) {
      long key = Values.number((double) System.identityHashCode(object) * PROBES + probe);
      long found = Tables.get(heap, known, key);
      if (found == Values.NIL) {
        freeKey = key;
      } else if (((Wrapper) Userdata.payload(heap, found)).object() == object) {
        userdata = found;
      }
    }
    if (userdata == Values.NIL) {
      long metatable = metatableOf(object).pushOnto(state);
      userdata =
          Userdata.createForeign(
              heap, new Wrapper(object), HostLibrary.PAYLOAD_BYTES, vm.globals());
      Userdata.setMetatable(heap, userdata, metatable);
      if (freeKey != Values.NIL) {
        Tables.set(heap, known, freeKey, userdata);
      }
    }
    vm.set(slot, userdata);
    vm.setTop(slot + 1);
    return userdata;
  }

  /** Returns a new userdata for another state's payload, or nil if that is not the host's. */
  long copyOf(Object payload) {
    return payload instanceof Wrapper || payload instanceof Payload
        ? Userdata.createForeign(state.heap, payload, HostLibrary.PAYLOAD_BYTES, state.globals())
        : Values.NIL;
  }

  /** Returns a new userdata that behaves as a reachable metatable, or nil, says. */
  long create(Object payload, long metatable) {
    Object own = new Payload(payload);
    long userdata =
        Userdata.createForeign(state.heap, own, HostLibrary.PAYLOAD_BYTES, state.vm.globals());
    Userdata.setMetatable(state.heap, userdata, metatable);
    return userdata;
  }

  /** Returns what was given to {@link #create}, or null for any other userdata. */
  @Nullable Object payloadOf(long userdata) {
    return Userdata.payload(state.heap, userdata) instanceof Payload own ? own.object() : null;
  }

  /** Returns the Java object that a value wraps, or null. */
  @Nullable Object unwrap(long value) {
    return Values.isUserdata(value) && Userdata.payload(state.heap, value) instanceof Wrapper own
        ? own.object()
        : null;
  }

  private Anchor wrappers() {
    if (wrappers == null) {
      Anchor table = state.factory.newTable(0, 0);
      Anchor weak = state.factory.newTable(0, 0);
      state.tables.set(weak, "__mode", "v", true);
      state.tables.setMetatable(table, weak);
      weak.letGo();
      wrappers = table;
    }
    return wrappers;
  }

  private Anchor metatableOf(Object object) {
    if (equality == null) {
      equality = state.factory.newFunction(call -> call.get(1) == call.get(2));
    }
    Members members = allowList == null ? Members.NONE : allowList.membersOf(object);
    Anchor metatable = metatables.get(members);
    if (metatable == null) {
      metatable = new ClassMetatable(state, members).create(equality);
      metatables.put(members, metatable);
    }
    return metatable;
  }
}
