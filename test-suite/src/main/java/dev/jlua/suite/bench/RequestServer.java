package dev.jlua.suite.bench;

import dev.jlua.Lua;
import dev.jlua.LuaBuilder;
import dev.jlua.LuaFunction;
import dev.jlua.LuaScript;
import java.io.IOException;
import java.io.StringReader;
import java.lang.management.ManagementFactory;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.LongSupplier;
import org.luaj.vm2.Globals;
import org.luaj.vm2.LuaClosure;
import org.luaj.vm2.Prototype;
import org.luaj.vm2.lib.jse.JsePlatform;
import party.iroiro.luajava.luajit.LuaJit;

/**
 * Serves one request again and again in one way, in a JVM of its own, for {@link RequestsBench}.
 */
final class RequestServer {
  /** The best of several spells counts, since a shared machine has slow ones. */
  static final int SPELLS = 8;

  static final double SPELL_SECONDS = 0.5;

  private static final int WARM_UP_SPELLS = 30;

  private RequestServer() {}

  /**
   * Takes the way, the request's file and the folder of modules. Prints the answer, the
   * milliseconds for each request, and how many classes were loaded while they were measured.
   */
  public static void main(String[] arguments) throws Exception {
    String way = arguments[0];
    LongSupplier request = request(way, Path.of(arguments[1]), Path.of(arguments[2]));
    int threads = way.equals("two threads") ? 2 : 1;
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    try {
      long answer = request.getAsLong();
      bestOf(WARM_UP_SPELLS, pool, threads, request, answer);
      long classes = ManagementFactory.getClassLoadingMXBean().getTotalLoadedClassCount();
      double milliseconds = bestOf(SPELLS, pool, threads, request, answer);
      long added = ManagementFactory.getClassLoadingMXBean().getTotalLoadedClassCount() - classes;
      System.out.println(answer + " " + milliseconds + " " + added);
    } finally {
      pool.shutdown();
    }
  }

  private static double bestOf(
      int spells, ExecutorService pool, int threads, LongSupplier request, long answer)
      throws InterruptedException, ExecutionException {
    double best = Double.POSITIVE_INFINITY;
    for (int spell = 0; spell < spells; spell++) {
      best = Math.min(best, serve(pool, threads, request, answer));
    }
    return best;
  }

  private static double serve(ExecutorService pool, int threads, LongSupplier request, long answer)
      throws InterruptedException, ExecutionException {
    long start = System.nanoTime();
    List<Callable<Integer>> workers = new ArrayList<>();
    for (int thread = 0; thread < threads; thread++) {
      workers.add(
          () -> {
            int count = 0;
            for (; System.nanoTime() - start < SPELL_SECONDS * 1e9; count++) {
              if (request.getAsLong() != answer) {
                throw new IllegalStateException("the answer changed");
              }
            }
            return count;
          });
    }
    int served = 0;
    for (Future<Integer> count : pool.invokeAll(workers)) {
      served += count.get();
    }
    return (System.nanoTime() - start) / 1e6 / served;
  }

  private static LongSupplier request(String way, Path file, Path modules) throws IOException {
    if (way.equals("LuaJ") || way.equals("luajava")) {
      String source = "package.path = '" + modules + "/?.lua' " + Files.readString(file);
      return way.equals("LuaJ") ? onLuaj(source) : () -> onLuajava(source);
    }
    LuaScript script = LuaScript.read(file);
    ClassLoader loader = new URLClassLoader(new URL[] {modules.toUri().toURL()}, null);
    LuaBuilder builder = Lua.builder().sandbox().classPath(loader, "");
    if (way.equals("loaded once")) {
      LuaFunction function = builder.build().load(script);
      return () -> function.call().integer(1);
    }
    if (way.equals("one state")) {
      Lua lua = builder.build();
      return () -> lua.run(script).integer(1);
    }
    return () -> {
      try (Lua lua = builder.build()) {
        return lua.run(script).integer(1);
      }
    };
  }

  private static LongSupplier onLuaj(String source) throws IOException {
    Prototype main =
        JsePlatform.standardGlobals().compilePrototype(new StringReader(source), "request");
    return () -> {
      Globals globals = JsePlatform.standardGlobals();
      return new LuaClosure(main, globals).call().checklong();
    };
  }

  private static long onLuajava(String source) {
    try (LuaJit lua = new LuaJit()) {
      lua.openLibraries();
      lua.load(source);
      lua.pCall(0, 1);
      return lua.toInteger(-1);
    }
  }
}
