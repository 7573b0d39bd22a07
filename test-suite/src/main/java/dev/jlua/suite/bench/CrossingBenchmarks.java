package dev.jlua.suite.bench;

import dev.jlua.Lua;
import dev.jlua.LuaBuilder;
import dev.jlua.LuaFunction;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.luaj.vm2.Globals;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.lib.TwoArgFunction;
import org.luaj.vm2.lib.jse.JsePlatform;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** JMH benchmarks of what a host does most, each on jlua and on LuaJ. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
public class CrossingBenchmarks {
  private static final int CALLS = 1000;
  private static final String ADD = "return function(a, b) return a + b end";
  private static final String GREET = "return function(name) return 'Hello, ' .. name end";
  private static final String LOOP =
      "return function(n) local sum = 0.5 for i = 1, n do sum = add(sum, i) end return sum end";

  private static final String RELAY = "return function(a, b) return add(a, b) + 1 end";
  private static final String RULE =
      """
      local tiers = {{from = 0, rate = 0}, {from = 0.1, rate = 0.2}, {from = 10, rate = 0.4}}
      return function(amount, floor)
        local rate = 0
        for _, tier in ipairs(tiers) do
          if amount >= tier.from then rate = tier.rate end
        end
        return math.max(floor, amount * rate)
      end
      """;

  private final LuaBuilder builder = Lua.builder().sandbox();
  private final Lua lua = builder.build();
  private final LuaFunction add = lua.run(ADD).function(1);
  private final LuaFunction greet = lua.run(GREET).function(1);
  private final LuaFunction loop = lua.run(LOOP).function(1);
  private final LuaFunction relay = lua.run(RELAY).function(1);
  private final LuaFunction rule = lua.run(RULE).function(1);
  private final LuaFunction limitedAdd =
      Lua.builder()
          .sandbox()
          .maxSteps(1000)
          .timeout(Duration.ofMinutes(1))
          .build()
          .run(ADD)
          .function(1);

  private final Globals peer = JsePlatform.standardGlobals();
  private final LuaValue peerAdd = peer.load(ADD).call();
  private final LuaValue peerGreet = peer.load(GREET).call();
  private final LuaValue peerRelay = peer.load(RELAY).call();
  private final LuaValue peerRule = peer.load(RULE).call();
  private final LuaValue peerLoop = peer.load(LOOP).call();

  private double number = 0.25;
  private String name = "world";

  /** Gives both Luas the Java function {@code add}. */
  public CrossingBenchmarks() {
    lua.globals().define("add", arguments -> arguments.number(1) + arguments.number(2));
    peer.set(
        "add",
        new TwoArgFunction() {
          @Override
          public LuaValue call(LuaValue left, LuaValue right) {
            return valueOf(left.checkdouble() + right.checkdouble());
          }
        });
  }

  @Benchmark
  public double numbersJlua() {
    return add.call(number, 1.5).number(1);
  }

  @Benchmark
  public double numbersLuaj() {
    return peerAdd.call(LuaValue.valueOf(number), LuaValue.valueOf(1.5)).checkdouble();
  }

  @Benchmark
  public double limitedJlua() {
    return limitedAdd.call(number, 1.5).number(1);
  }

  @Benchmark
  public String stringsJlua() {
    return greet.call(name).string(1);
  }

  @Benchmark
  public String stringsLuaj() {
    return peerGreet.call(LuaValue.valueOf(name)).checkjstring();
  }

  @Benchmark
  @OperationsPerInvocation(CALLS)
  public double callbackJlua() {
    return loop.call(CALLS).number(1);
  }

  @Benchmark
  @OperationsPerInvocation(CALLS)
  public double callbackLuaj() {
    return peerLoop.call(LuaValue.valueOf(CALLS)).checkdouble();
  }

  @Benchmark
  public double relayJlua() {
    return relay.call(number, 1.5).number(1);
  }

  @Benchmark
  public double relayLuaj() {
    return peerRelay.call(LuaValue.valueOf(number), LuaValue.valueOf(1.5)).checkdouble();
  }

  @Benchmark
  public double ruleJlua() {
    return rule.call(number, 1.5).number(1);
  }

  @Benchmark
  public double ruleLuaj() {
    return peerRule.call(LuaValue.valueOf(number), LuaValue.valueOf(1.5)).checkdouble();
  }

  @Benchmark
  public Object createJlua() {
    return builder.build();
  }

  @Benchmark
  public Object createLuaj() {
    return JsePlatform.standardGlobals();
  }
}
