package dev.jlua.vm.gc;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.gc.Model.Node;
import dev.jlua.vm.gc.Model.Shape;
import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Extension;
import dev.jlua.vm.interpreter.NativeLibrary;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.library.support.FieldAccess;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Makes the same random changes to a Lua heap and to a {@link Model}. */
final class RandomGraph {
  /** Each function is one change. A box is a closure that gets or sets a variable. */
  private static final String CHANGES =
      """
      root = {}
      local modes = {[0] = {}, {__mode = "k"}, {__mode = "v"}, {__mode = "kv"}}
      local finalized = {__gc = finalize}
      blank = {}
      function set(table, key, value) table[key] = value end
      function set_mode(table, mode) setmetatable(table, modes[mode]) end
      function set_finalizer(table) setmetatable(table, finalized) end
      function new_table(slot, padding)
        local table = {}
        root[slot] = table
        for i = 1, padding do table[(i % 2 == 0 and -i or i) / 2 + 0.25] = true end
        return table
      end
      function pad_array(table) for i = 17, 600 do table[i] = true end end
      function new_userdata(slot)
        local userdata = newproxy()
        debug.setmetatable(userdata, finalized)
        debug.setfenv(userdata, blank)
        root[slot] = userdata
        return userdata
      end
      function set_environment(userdata, table) debug.setfenv(userdata, table) end
      function new_string(slot, number)
        root[slot] = "string " .. number
        return root[slot]
      end
      function new_box(slot)
        local variable
        root[slot] = function(sets, value) if sets then variable = value end return variable end
        return root[slot]
      end
      function use_box(box, sets, value) return box(sets, value) end
      local function body()
        local variable
        while true do
          local order, value = coroutine.yield(variable)
          if order == 0 then return end
          if order == 1 then variable = value end
          if order == 2 then
            root[value] = function(sets, value) if sets then variable = value end return variable end
          end
          value = nil
        end
      end
      function new_coroutine(slot)
        root[slot] = coroutine.create(body)
        coroutine.resume(root[slot])
        return root[slot]
      end
      function resume(thread, order, value) return (select(2, coroutine.resume(thread, order, value))) end
      """;

  private static final int END = 0;
  private static final int SET = 1;
  private static final int CAPTURE = 2;

  private static final int SLOTS = 8;
  private static final String[] MODES = {"", "k", "v", "kv"};

  final TestState state;
  final Model model = new Model();
  final List<Node> nodes = new ArrayList<>();

  /** The newest node at each address. */
  final Map<Long, Node> byReference = new HashMap<>();

  /** The environment of a userdata that has been given none. */
  final long blank;

  boolean resurrects = true;
  int finalizations;

  private final Random random;

  RandomGraph(Random random, boolean isCompiled, Extension... extensions) {
    this.random = random;
    state = new TestState(extensions);
    if (isCompiled) {
      state.compileEverything();
    }
    FieldAccess.set(
        state.vm, state.vm.globals(), "finalize", state.vm.newNative(new Finalizer(), 0, 0));
    state.run(CHANGES);
    model.root.reference = state.global("root");
    nodes.add(model.root);
    blank = state.global("blank");
  }

  /** Checks that its object may be finalized, and now and then brings it back. */
  private final class Finalizer extends NativeLibrary {
    @Override
    public int call(Vm vm, int id) {
      Node node = byReference.get(vm.argument(1));
      ModelComparison.require(node.awaitsFinalizer, "finalized twice");
      ModelComparison.require(node.mayHaveDied, "finalized while reachable");
      node.awaitsFinalizer = false;
      finalizations++;
      if (resurrects && random.nextInt(3) == 0) {
        store(model.root, slot(), node);
      }
      return 0;
    }

    @Override
    public String nameOf(int id) {
      return "finalize";
    }
  }

  void change() {
    Node target = pick();
    switch (random.nextInt(target == null ? 3 : 12)) {
      case 0, 1, 2 -> create();
      case 3 -> store(model.root, slot(), null);
      case 4, 5, 6 -> load(target);
      case 7 -> reshape(target);
      default -> write(target, pick());
    }
    model.noteLosses(nodes);
  }

  private void create() {
    int slot = slot();
    long where = Values.number(slot);
    Node node =
        switch (random.nextInt(10)) {
          case 0 -> add(Shape.STRING, state.call("new_string", where, number(20)));
          case 1, 2 -> add(Shape.USERDATA, state.call("new_userdata", where));
          case 3 -> withVariable(add(Shape.CLOSURE, state.call("new_box", where)));
          case 4 -> withVariable(add(Shape.COROUTINE, state.call("new_coroutine", where)));
          default -> {
            // A padded table is large, so the collector takes it in slices.
            int padding = random.nextInt(6) == 0 ? 500 + random.nextInt(12) : 0;
            yield add(Shape.TABLE, state.call("new_table", where, Values.number(padding)));
          }
        };
    node.awaitsFinalizer = node.shape == Shape.USERDATA;
    model.root.put(slot, node);
  }

  private Node add(Shape shape, long reference) {
    Node known = byReference.get(reference);
    if (shape == Shape.STRING && known != null && known.shape == shape) {
      return known;
    }
    Node node = new Node(shape);
    node.reference = reference;
    nodes.add(node);
    byReference.put(reference, node);
    return node;
  }

  private Node withVariable(Node owner) {
    Node variable = new Node(Shape.VARIABLE);
    nodes.add(variable);
    owner.put(0, variable);
    return owner;
  }

  private void write(Node target, Node value) {
    if (target.shape == Shape.TABLE) {
      Node key = pick();
      store(target, key != null && random.nextBoolean() ? key : 1 + random.nextInt(16), value);
    } else if (target.shape == Shape.USERDATA && value != null && value.shape == Shape.TABLE) {
      state.call("set_environment", target.reference, value.reference);
      target.put(0, value);
    } else if (target.shape == Shape.CLOSURE) {
      state.call("use_box", target.reference, Values.TRUE, referenceOf(value));
      target.only().put(0, value);
    } else if (target.shape == Shape.COROUTINE && target.only() != null) {
      state.call("resume", target.reference, Values.number(SET), referenceOf(value));
      target.only().put(0, value);
    }
  }

  /** Takes something out of an object, as the program sees it now, and holds it strongly. */
  private void load(Node from) {
    List<Node> seen = new ArrayList<>();
    new ModelComparison(this)
        .contents(from)
        .forEach(
            (key, value) -> {
              seen.add(value);
              if (key instanceof Node object) {
                seen.add(object);
              }
            });
    if (!seen.isEmpty()) {
      store(model.root, slot(), seen.get(random.nextInt(seen.size())));
    }
  }

  private void reshape(Node target) {
    if (target.shape == Shape.TABLE) {
      reshapeTable(target);
    } else if (target.shape == Shape.COROUTINE && target.only() != null) {
      if (random.nextInt(4) == 0) {
        state.call("resume", target.reference, Values.number(END));
        target.put(0, null);
      } else {
        int slot = slot();
        state.call("resume", target.reference, Values.number(CAPTURE), Values.number(slot));
        Node box = add(Shape.CLOSURE, Tables.getIndex(state.heap, model.root.reference, slot));
        box.put(0, target.only());
        model.root.put(slot, box);
      }
    }
  }

  private void reshapeTable(Node table) {
    if (table.awaitsFinalizer) {
      return;
    }
    if (random.nextInt(8) == 0) {
      state.call("pad_array", table.reference);
    } else if (state.vm.has(Extension.TABLE_GC) && random.nextInt(3) == 0) {
      state.call("set_finalizer", table.reference);
      table.awaitsFinalizer = true;
      table.mode = "";
    } else {
      int mode = random.nextInt(MODES.length);
      state.call("set_mode", table.reference, Values.number(mode));
      table.mode = MODES[mode];
      table.recentModes += table.mode;
    }
  }

  private void store(Node table, Object key, Node value) {
    long realKey = key instanceof Node object ? object.reference : Values.number((Integer) key);
    state.call("set", table.reference, realKey, referenceOf(value));
    table.put(key, value);
  }

  private static long referenceOf(Node node) {
    return node == null ? NIL : node.reference;
  }

  private Node pick() {
    Model.Entry entry = model.root.entries.get(slot());
    return entry == null ? null : entry.value;
  }

  private int slot() {
    return 1 + random.nextInt(SLOTS);
  }

  private long number(int bound) {
    return Values.number(random.nextInt(bound));
  }
}
