package dev.jlua.vm.snapshot;

import dev.jlua.vm.heap.Headers;
import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.function.Threads;
import dev.jlua.vm.heap.table.Metatables;
import dev.jlua.vm.heap.table.TableTracing;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Vm;
import java.util.LinkedHashMap;
import java.util.Map;

/** Names the collector's roots. Those that make the clearest paths come first. */
final class RootLister {
  private final Map<Long, String> names = new LinkedHashMap<>();

  private RootLister() {}

  /** Returns each root object's name. */
  static Map<Long, String> of(Vm vm) {
    Heap heap = vm.heap;
    RootLister roots = new RootLister();
    roots.add("_G", Threads.globals(heap, vm.mainThread()));
    roots.addLoadedModules(heap, vm.registry());
    roots.add("main thread", vm.mainThread().reference());
    for (LuaThread active = vm.thread(); active != null; active = active.resumer) {
      roots.add("active coroutine", active.reference());
    }
    roots.add("registry", vm.registry());
    roots.add("Java handles", vm.handleTable);
    roots.add("string metatable", Metatables.of(heap, Metatables.name(heap, 0)));
    roots.add("number metatable", Metatables.of(heap, Values.number(0)));
    roots.add("boolean metatable", Metatables.of(heap, Values.TRUE));
    roots.add("nil metatable", Metatables.of(heap, Values.NIL));
    roots.add("thread metatable", Metatables.of(heap, vm.mainThread().reference()));
    vm.collector.traceRoots(value -> roots.add(roleOf(heap, value), value));
    return roots.names;
  }

  private static String roleOf(Heap heap, long value) {
    boolean isDue =
        Values.isReference(value) && (Headers.flags(heap, value) & Headers.FINALIZED) != 0;
    return isDue ? "(awaiting its finalizer)" : "(held by the VM)";
  }

  /** Searches the entries, since making the key to look it up would allocate. */
  private void addLoadedModules(Heap heap, long registry) {
    TableTracing.traceEntries(
        heap,
        registry,
        0,
        TableTracing.slotCount(heap, registry),
        (key, value) -> {
          if (Values.isString(key) && Strings.toText(heap, key).equals("_LOADED")) {
            add("package.loaded", value);
          }
        });
  }

  private void add(String name, long value) {
    if (Values.isReference(value)) {
      names.putIfAbsent(value, name);
    }
  }
}
