package dev.jlua.vm.gc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.jlua.vm.heap.Headers;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Switches off each barrier in turn, and sees the verifier catch the store that went without. */
class BarrierTest {
  private static final String TABLE = "tableBarrier";
  private static final String FORWARD = "forwardBarrier";
  private static final String THREAD = "threadBarrier";

  private static final String BIG = "holder = {} for i = 1, 1000 do holder[i] = i end";
  private static final String COROUTINE =
      """
      holder = coroutine.create(function()
        local variable
        setter = function(value) variable = value end
        variable = coroutine.yield()
        if variable.ends then return end
        coroutine.yield()
      end)
      coroutine.resume(holder)
      """;

  private static final String MANY_UPVALUES =
      COROUTINE.replace(
          "local variable",
          "local variable, a, b, c, d, e, f, g, h local function all() return a, b, c, d, e, f, g, h end");

  /** After {@code setUp}, the global {@code holder} is marked; {@code code} stores a new object. */
  record Store(String name, String barrier, String culprit, String setUp, String code) {
    @Override
    public String toString() {
      return name;
    }
  }

  private static final List<Store> STORES =
      List.of(
          new Store("array element", TABLE, "TABLE", "holder = {1}", "holder[1] = {}"),
          new Store("appended element", TABLE, "TABLE", "holder = {}", "table.insert(holder, {})"),
          new Store("old field", TABLE, "TABLE", "holder = {x = 1}", "holder.x = {}"),
          new Store("new field", TABLE, "TABLE", "holder = {}", "holder.x = {}"),
          new Store("key", TABLE, "TABLE", "holder = {}", "holder[{}] = 1"),
          new Store("big table", TABLE, "TABLE", BIG, "holder[1] = {}"),
          new Store("metatable", TABLE, "TABLE", "holder = {}", "setmetatable(holder, {})"),
          new Store(
              "closed upvalue",
              FORWARD,
              "UPVALUE",
              "local variable function holder(value) variable = value end",
              "holder({})"),
          new Store(
              "function's environment",
              FORWARD,
              "CLOSURE",
              "function holder() end",
              "setfenv(holder, {})"),
          new Store(
              "native's environment",
              FORWARD,
              "NATIVE",
              "holder = math.sin",
              "debug.setfenv(holder, {})"),
          new Store(
              "userdata's metatable",
              FORWARD,
              "USERDATA",
              "holder = newproxy()",
              "debug.setmetatable(holder, {})"),
          new Store(
              "userdata's environment",
              FORWARD,
              "USERDATA",
              "holder = newproxy()",
              "debug.setfenv(holder, {})"),
          new Store("thread's globals", FORWARD, "THREAD", COROUTINE, "debug.setfenv(holder, {})"),
          new Store("open upvalue", FORWARD, "THREAD", COROUTINE, "setter({})"),
          new Store(
              "open upvalue's variable",
              FORWARD,
              "UPVALUE",
              COROUTINE,
              "coroutine.resume(holder, {})"),
          new Store(
              "variable of one of many open upvalues",
              THREAD,
              "(THREAD|UPVALUE)",
              MANY_UPVALUES,
              "coroutine.resume(holder, {})"),
          new Store(
              "closing upvalue",
              FORWARD,
              "UPVALUE",
              COROUTINE,
              "coroutine.resume(holder, {ends = true})"),
          new Store(
              "coroutine's stack",
              THREAD,
              "THREAD",
              "holder = coroutine.create(function(kept) coroutine.yield() end)",
              "coroutine.resume(holder, {})"),
          new Store(
              "debugger's store",
              THREAD,
              "THREAD",
              "holder = coroutine.create(function(kept) coroutine.yield() end) coroutine.resume(holder)",
              "debug.setlocal(holder, 1, 1, {})"));

  static List<Object[]> storesInBothModes() {
    List<Object[]> cases = new ArrayList<>();
    for (Mode mode : Mode.values()) {
      STORES.forEach(store -> cases.add(new Object[] {store, mode}));
    }
    return cases;
  }

  @ParameterizedTest(name = "{0}, {1}")
  @MethodSource("storesInBothModes")
  void theVerifierCatchesAStoreWithoutItsBarrier(Store store, Mode mode) {
    TestState sound = withMarkedHolder(store, mode);
    sound.call("store");
    sound.collector.verify();

    TestState broken = withMarkedHolder(store, mode);
    broken.intercept(call -> !call.equals(store.barrier()));
    broken.call("store");
    assertThatIllegalStateException()
        .isThrownBy(broken.collector::verify)
        .withMessageMatching("(?s).*a " + store.culprit() + " is black and refers to a white.*");
  }

  private static TestState withMarkedHolder(Store store, Mode mode) {
    TestState state = new TestState();
    state.run(store.setUp());
    state.run("function store() " + store.code() + " end");
    state.run("ballast = {} for i = 1, 1000 do ballast[i] = i end");
    state.collector.setMode(mode);
    state.collector.collect();
    state.collector.stop();
    if (mode == Mode.INCREMENTAL) {
      // Large tables wait until nothing else is gray, so the ballast keeps marking from ending.
      while (!isBlack(state, "holder") || !isBlack(state, "ballast")) {
        state.smallStep();
      }
      assertThat(state.collector.phase()).isEqualTo(Phase.PROPAGATE);
    }
    assertThat(isBlack(state, "holder")).isTrue();
    return state;
  }

  @Test
  void theVerifierCatchesAnUnmarkedCoroutineThatWritesToOneOfManyUpvalues() {
    TestState sound = beforeTheCoroutineIsMarked();
    sound.call("store");
    sound.collector.verify();

    TestState broken = beforeTheCoroutineIsMarked();
    broken.intercept(call -> !call.equals(FORWARD));
    broken.call("store");
    assertThatIllegalStateException()
        .isThrownBy(broken.collector::verify)
        .withMessageContaining("a UPVALUE is black and refers to a white TABLE");
  }

  /**
   * The upvalue is marked through its closure, and the coroutine waits at the end of a big table.
   */
  private static TestState beforeTheCoroutineIsMarked() {
    TestState state = new TestState();
    state.run(MANY_UPVALUES);
    state.run("late = {} for i = 1, 5000 do late[i] = i end late[5001], holder = holder, nil");
    state.run("function store() coroutine.resume(late[5001], {}) end");
    state.collector.collect();
    state.collector.stop();
    while (!isBlack(state, "late")) {
      state.smallStep();
    }
    return state;
  }

  private static boolean isBlack(TestState state, String global) {
    return (Headers.flags(state.heap, state.global(global)) & Headers.BLACK) != 0;
  }

  @ParameterizedTest
  @ValueSource(strings = {"tableRearranged", TABLE})
  void theVerifierCatchesEntriesThatMoveBehindTheMarker(String barrier) {
    // Filling the table makes keys give way to others; one key more makes it grow.
    String code = "for i = 3001, %d do holder[i + 0.5] = true end";
    code = code.formatted(barrier.equals(TABLE) ? 4096 : 4097);
    TestState sound = halfwayThroughABigTable(code);
    sound.call("store");
    sound.collector.verify();

    TestState broken = halfwayThroughABigTable(code);
    broken.intercept(call -> !call.equals(barrier));
    broken.call("store");
    assertThatIllegalStateException()
        .isThrownBy(broken.collector::verify)
        .withMessageContaining("a TABLE is black and refers to a white TABLE");
  }

  private static TestState halfwayThroughABigTable(String code) {
    TestState state = new TestState();
    state.run("holder = {} for i = 1, 3000 do holder[math.sqrt(i + 0.5)] = {} end");
    state.run("function store() " + code + " end");
    state.collector.collect();
    while (!isBlack(state, "holder")) {
      state.smallStep();
    }
    state.collector.step(48 << 10);
    state.collector.stop();
    assertThat(state.collector.phase()).isEqualTo(Phase.PROPAGATE);
    return state;
  }

  @Test
  void theVerifierCatchesAFunctionThatIsLoadedWithoutBarriers() {
    StringBuilder source = new StringBuilder("return {");
    for (int constant = 0; constant < 200; constant++) {
      source.append("'constant ").append(constant).append("',");
    }
    source.append('}');
    underStress().run(source.toString());

    TestState broken = underStress();
    broken.intercept(call -> !call.equals(FORWARD));
    assertThatIllegalStateException()
        .isThrownBy(() -> broken.run(source.toString()))
        .withMessageContaining("a PROTO is black and refers to a white STRING");
  }

  private static TestState underStress() {
    TestState state = new TestState();
    state.collector.setMode(Mode.GENERATIONAL);
    state.collector.collect();
    state.collector.setStress(Stress.STEP);
    return state;
  }
}
