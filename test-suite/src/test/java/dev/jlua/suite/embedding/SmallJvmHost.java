package dev.jlua.suite.embedding;

import dev.jlua.Lua;
import dev.jlua.LuaException;
import dev.jlua.LuaFunction;
import dev.jlua.LuaScript;
import dev.jlua.LuaScriptEngineFactory;
import dev.jlua.LuaTable;
import dev.jlua.LuaValues;
import java.io.OutputStream;
import java.lang.ref.Reference;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import javax.script.Bindings;
import javax.script.ScriptEngine;
import javax.script.ScriptException;
import javax.script.SimpleBindings;

/** The host that {@link JvmMemoryTest} runs in a JVM of 64 MB. It prints a line for each case. */
public final class SmallJvmHost {
  private static final int MEGABYTE = 1 << 20;

  /** Takes 12 MB in Lua, but no Java string of it fits beside the ballast. */
  private static final String BIG = "local big = ('\\226\\130\\172x'):rep(3e6) ";

  private static long peak;

  private SmallJvmHost() {}

  public static class Sink {
    public int lists(List<?>... lists) {
      measure();
      return lists.length;
    }

    public int blobs(byte[]... blobs) {
      measure();
      return blobs.length;
    }
  }

  public static void main(String[] arguments) throws ScriptException {
    if (arguments[0].equals("fill")) {
      fillTheJvm();
    } else {
      pileUp();
    }
  }

  private static void fillTheJvm() {
    String comment = "--" + "é".repeat(9 * MEGABYTE);
    Map<String, Consumer<Lua>> cases = new LinkedHashMap<>();
    cases.put("run", lua -> lua.run("return big"));
    cases.put("call", lua -> lua.load("return 1, big", "a").call());
    cases.put("error", lua -> lua.run("error(big, 0)"));
    cases.put("resume", lua -> lua.newCoroutine(lua.load("coroutine.yield(big)", "a")).resume());
    cases.put("async", lua -> lua.load("return big", "a").callAsync(Runnable::run).join());
    cases.put("get", lua -> lua.globals().get("big"));
    cases.put("toList", lua -> lua.run("return {big}").table(1).toList());
    cases.put("keys", lua -> lua.run("return {[big] = 1}").table(1).keys());
    cases.put("argument", lua -> lua.run("text(big)"));
    cases.put("set", lua -> lua.globals().set("t", Collections.nCopies(50_000_000, 1)));
    cases.put("source", lua -> lua.run(comment));
    cases.put("load", lua -> lua.load(comment, "a"));
    cases.put("compile", lua -> LuaScript.compile("x=y ".repeat(MEGABYTE), "a"));
    cases.put("bytes", lua -> LuaValues.of(comment).get(1, byte[].class));
    cases.put("output", lua -> lua.run("io.write('unfinished line')"));
    OutputStream full =
        new OutputStream() {
          @Override
          public void write(int single) {
            Reference.reachabilityFence(new byte[100 * MEGABYTE]);
          }
        };
    try (Lua lua = Lua.builder().output(full).build()) {
      lua.globals().define("text", args -> args.string(1).length());
      lua.run(BIG + "_G.big = big");
      lua.collectGarbage();
      byte[][] ballast = ballastLeaving(15 * MEGABYTE);
      cases.forEach((name, work) -> report(name, lua, work));
      Reference.reachabilityFence(ballast);
    }
  }

  private static byte[][] ballastLeaving(long free) {
    int pieces = (int) ((Runtime.getRuntime().maxMemory() - used() - free) >> 16);
    return new byte[pieces][1 << 16];
  }

  private static void report(String name, Lua lua, Consumer<Lua> work) {
    String outcome = "done";
    try {
      work.accept(lua);
    } catch (LuaException failure) {
      outcome = failure.kind().name();
    } catch (CompletionException failure) {
      outcome = ((LuaException) failure.getCause()).kind().name();
    }
    System.out.println(name + " " + outcome + " " + lua.run("return #big").integer(1));
  }

  /** Prints the most megabytes that the JVM retained beyond what it did before each script. */
  private static void pileUp() throws ScriptException {
    Map<String, String> cases = new LinkedHashMap<>();
    cases.put(
        "causes",
        "local m = ('x'):rep(1e6) for i = 1, 20 do pcall(apply, error, m .. i) end measure()");
    cases.put(
        "chains", "for i = 1, 3e4 do pcall(wrap, function() error('failed') end) end measure()");
    cases.put(
        "handles",
        "local t = {} for i = 1, 1000 do t[i] = {} end "
            + "pcall(function() for i = 1, 4e5 do keep(t[i % 1000 + 1]) end end) measure()");
    cases.put(
        "lists",
        "local t, all = {}, {} for i = 1, 2e4 do t[i] = i end "
            + "for i = 1, 5000 do all[i] = t end sink:lists(unpack(all))");
    cases.put(
        "blobs",
        "local s, all = ('x'):rep(1e5), {} for i = 1, 5000 do all[i] = s end sink:blobs(unpack(all))");
    for (Map.Entry<String, String> entry : cases.entrySet()) {
      try (Lua lua = Lua.builder().sandbox().maxMemory(4 * MEGABYTE).allow(Sink.class).build()) {
        define(lua.globals());
        long before = used();
        peak = 0;
        lua.run(entry.getValue());
        System.out.println(entry.getKey() + " " + (peak - before) / MEGABYTE);
      }
    }
    ScriptEngine engine =
        new LuaScriptEngineFactory(Lua.builder().sandbox().maxMemory(4 * MEGABYTE))
            .getScriptEngine();
    Bindings bindings = new SimpleBindings();
    long before = used();
    engine.eval("local s = ('x'):rep(1e5) for i = 1, 5000 do _G['k' .. i] = s end", bindings);
    engine.eval("return #k1", bindings);
    System.out.println("bindings " + (used() - before) / MEGABYTE);
    Reference.reachabilityFence(bindings);
  }

  private static void define(LuaTable globals) {
    List<Object> kept = new ArrayList<>();
    globals
        .set("sink", new Sink())
        .define("keep", args -> kept.add(args.table(1)))
        .define("measure", args -> measure())
        .define("apply", args -> args.function(1).call(args.get(2)))
        .define(
            "wrap",
            args -> {
              try (LuaFunction function = args.function(1)) {
                return function.call();
              } catch (LuaException failure) {
                throw new LuaException("failed", failure);
              }
            });
  }

  private static long measure() {
    peak = Math.max(peak, used());
    return peak;
  }

  private static long used() {
    System.gc();
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }
}
