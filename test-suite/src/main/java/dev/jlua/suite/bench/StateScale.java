package dev.jlua.suite.bench;

import dev.jlua.Lua;
import dev.jlua.LuaBuilder;
import dev.jlua.LuaFunction;
import dev.jlua.LuaScript;
import dev.jlua.suite.fixture.Command;
import dev.jlua.suite.fixture.Fixtures;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryMXBean;
import java.lang.ref.Reference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import org.luaj.vm2.lib.jse.JsePlatform;

/** Measures many states and coroutines: what the JVM holds for them, and how they share cores. */
final class StateScale {
  private static final int STATES = 10_000;
  private static final int ROUNDS = 15;
  private static final double MEGABYTE = 1 << 20;

  private static final String REQUEST =
      """
      local name, parts = ..., {}
      for i = 1, 5 do parts[i] = ("%s:%d"):format(name:match("%a+"), i) end
      return table.concat(parts, ",")
      """;

  private static final String COROUTINES =
      """
      all = {}
      local function body(n) while true do n = n + coroutine.yield(n) end end
      for i = 1, 1e5 do all[i] = coroutine.create(body) assert(coroutine.resume(all[i], i)) end
      """;

  /** Calls, a tight loop, allocation and strings. */
  private static final String WORK =
      """
      local function fib(n) if n < 2 then return n end return fib(n - 1) + fib(n - 2) end
      return function()
        local sum = fib(30)
        for i = 1, 2e7 do sum = sum + i % 7 end
        for i = 1, 1e6 do local point = {x = i, y = sum} sum = sum + point.x end
        for i = 1, 1e5 do sum = sum + #('item ' .. i):upper() end
        return sum
      end
      """;

  private StateScale() {}

  static void memory() {
    LuaBuilder builder = Lua.builder().sandbox();
    System.out.printf(
        "%,d live states, KB each in the JVM: jlua %.1f, LuaJ %.1f%n",
        STATES, kilobytesEach(builder::build), kilobytesEach(JsePlatform::standardGlobals));
    LuaScript request = LuaScript.compile(REQUEST, "request.lua");
    Supplier<Object> served =
        () -> {
          Lua lua = builder.build();
          lua.run(request, "world");
          return lua;
        };
    System.out.printf("after one request each: jlua %.1f%n", kilobytesEach(served));
    try (Lua lua = builder.maxMemory(64 << 20).build()) {
      long before = heapInUse();
      lua.run(COROUTINES);
      System.out.printf(
          "100,000 suspended coroutines: %.1f MB in the JVM, %.1f MB on the books%n",
          (heapInUse() - before) / MEGABYTE, lua.statistics().bytesInUse() / MEGABYTE);
    }
  }

  private static double kilobytesEach(Supplier<Object> maker) {
    List<Object> states = new ArrayList<>(List.of(maker.get()));
    long before = heapInUse();
    while (states.size() <= STATES) {
      states.add(maker.get());
    }
    try {
      return (heapInUse() - before) / 1024.0 / STATES;
    } finally {
      Reference.reachabilityFence(states);
    }
  }

  /** Two processes share nothing, so they show what this machine's two cores can give. */
  static void cores() throws InterruptedException, ExecutionException {
    LuaFunction first = work(Lua.builder());
    LuaFunction second = work(Lua.builder());
    String source = "(function() " + WORK + " end)()()";
    Callable<Object> process = () -> Command.of(Fixtures.lua(), "-e", source).run().orFail();
    List<List<Callable<Object>>> jobs =
        List.of(
            List.of(first::call),
            List.of(first::call, second::call),
            List.of(process),
            List.of(process, process));
    double[][] times = new double[jobs.size()][ROUNDS];
    ExecutorService threads = Executors.newFixedThreadPool(2);
    try {
      for (int round = 0; round < ROUNDS; round++) {
        for (int job = 0; job < jobs.size(); job++) {
          times[job][round] = seconds(threads, jobs.get(job));
        }
      }
    } finally {
      threads.shutdown();
    }
    System.out.printf(
        "two at once, times the work of one: jlua states %.2f, lua5.1 processes %.2f%n",
        2 * FigureTable.median(times[0]) / FigureTable.median(times[1]),
        2 * FigureTable.median(times[2]) / FigureTable.median(times[3]));
  }

  private static LuaFunction work(LuaBuilder builder) {
    return builder.build().run(WORK).function(1);
  }

  private static double seconds(ExecutorService threads, List<Callable<Object>> jobs)
      throws InterruptedException, ExecutionException {
    long start = System.nanoTime();
    for (Future<Object> job : threads.invokeAll(jobs)) {
      job.get();
    }
    return (System.nanoTime() - start) / 1e9;
  }

  static void churn() {
    LuaBuilder builder = Lua.builder().sandbox().maxMemory(1 << 20).timeout(Duration.ofMinutes(1));
    LuaScript script = LuaScript.compile("return {twice(...)}", "round.lua");
    System.out.println("create, run and close: rounds, MB of heap, MB besides");
    for (int round = 1; round <= 1_000_000; round++) {
      try (Lua lua = builder.build()) {
        lua.globals().define("twice", arguments -> 2 * arguments.number(1));
        if (!Double.valueOf(2.0 * round).equals(lua.run(script, round).table(1).get(1))) {
          throw new IllegalStateException("round " + round + " gave a wrong result");
        }
      }
      if (round % 200_000 == 0) {
        long besides = ManagementFactory.getMemoryMXBean().getNonHeapMemoryUsage().getUsed();
        System.out.printf("%,12d%8.1f%8.1f%n", round, heapInUse() / MEGABYTE, besides / MEGABYTE);
      }
    }
  }

  private static long heapInUse() {
    MemoryMXBean memory = ManagementFactory.getMemoryMXBean();
    memory.gc();
    return memory.getHeapMemoryUsage().getUsed();
  }
}
