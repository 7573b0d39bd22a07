package dev.jlua;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.Tables;
import dev.jlua.vm.heap.Userdata;
import dev.jlua.vm.heap.Values;
import dev.jlua.vm.interop.AllowList;
import dev.jlua.vm.interop.Members;
import dev.jlua.vm.interpreter.Vm;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Wraps Java objects in userdata. An object keeps one userdata while Lua holds that, so it can be a
 * table's key: a weak table finds it by its identity hash, and on a collision by the next number.
 */
final class JavaObjects {
  /** So many objects with one identity hash keep their userdata; more are still {@code ==}. */
  private static final int PROBES = 3;

  private final State state;
  private final @Nullable AllowList allowList;
  private final Map<Members, LuaTable> metatables = new HashMap<>();
  private @Nullable LuaTable wrappers;
  private @Nullable LuaFunction equality;

  /** The payload of such a userdata. */
  record Wrapper(Object object) {}

  /** The payload of a userdata that the host made itself. Those of the libraries stay hidden. */
  record Payload(Object object) {}

  JavaObjects(State state, @Nullable AllowList allowList) {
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
          Userdata.create(heap, new Wrapper(object), HostFunctions.PAYLOAD_BYTES, vm.globals());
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
        ? Userdata.create(state.heap, payload, HostFunctions.PAYLOAD_BYTES, state.globals())
        : Values.NIL;
  }

  private LuaTable wrappers() {
    if (wrappers == null) {
      equality = state.lua.newFunction(arguments -> arguments.get(1) == arguments.get(2));
      try (LuaTable weak = state.lua.newTable()) {
        wrappers = state.lua.newTable().setMetatable(weak.set("__mode", "v"));
      }
    }
    return wrappers;
  }

  private LuaTable metatableOf(Object object) {
    Members members = allowList == null ? Members.NONE : allowList.membersOf(object);
    LuaTable metatable = metatables.get(members);
    if (metatable == null) {
      metatable = new JavaBinding(state.lua, members).metatable().set("__eq", equality);
      metatables.put(members, metatable);
    }
    return metatable;
  }
}
