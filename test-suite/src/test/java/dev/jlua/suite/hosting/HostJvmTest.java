package dev.jlua.suite.hosting;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jlua.Lua;
import dev.jlua.LuaBuilder;
import java.io.File;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** jlua leaves the JVM that it lives in fit for its host. */
class HostJvmTest {
  @ParameterizedTest
  @ValueSource(strings = {"-XX:+UseG1GC", "-XX:+UseSerialGC", "-XX:+UseParallelGC"})
  void deadJavaObjectsAreLetGoBeforeTheyFillTheJvm(String collector) {
    assertThat(OwnJvm.output(List.of("-Xmx256m", collector), BufferHost.class))
        .isEqualTo("50000 done\n1000000 done\n10000000 done\n");
  }

  @Test
  void aClassLoaderThatHasRunHotCodeIsCollected() {
    assertThat(OwnJvm.output(List.of(), Container.class)).isEqualTo("collected\n");
  }

  @Test
  void aFullMetaspaceEndsCompilingAndLeavesRoomForTheHost() {
    String output =
        OwnJvm.output(List.of("-XX:MaxMetaspaceSize=10m", "-Xlog:gc"), HotFunctionsHost.class);

    assertThat(output).contains("total 1200000.0", "the host can load classes: true");
    assertThat(output).doesNotContain("Clear Soft References");
    assertThat(output.lines().filter(line -> line.contains("Pause Full")).count())
        .isBetween(1L, 5L);
  }

  static final class BufferHost {
    record Buffer(byte[] bytes) {}

    public static void main(String[] arguments) {
      for (int size : new int[] {50_000, 1_000_000, 10_000_000}) {
        try (Lua lua = Lua.builder().build()) {
          lua.globals().define("fetch", args -> new Buffer(new byte[size]));
          lua.run("for i = 1, " + 1_000_000_000 / size + " do local buffer = fetch() end");
          System.out.println(size + " done");
        }
      }
    }
  }

  static final class HotFunctionsHost {
    public static void main(String[] arguments) {
      try (Lua lua = Lua.builder().tier(LuaBuilder.Tier.COMPILED).build()) {
        String script =
            """
            local all, total = {}, 0
            for i = 1, 4000 do all[i] = loadstring("local t = {..., " .. i .. "} return #t - 1") end
            for _ = 1, 300 do for _, f in ipairs(all) do total = total + f(0) end end
            return total""";
        System.out.println("total ".concat(String.valueOf(lua.run(script).number(1))));
        boolean works = java.time.LocalDate.parse("2020-02-02").getYear() == 2020;
        System.out.println("the host can load classes: ".concat(String.valueOf(works)));
      }
    }
  }

  /** Does what a web application does, in its own class loader. */
  public static final class Application implements Runnable {
    @Override
    public void run() {
      try (Lua lua = Lua.builder().profile().allow(ArrayList.class).build()) {
        lua.globals().set("list", new ArrayList<>());
        lua.run("function square(x) return math.floor(x * x) end list:add(1)", "square.lua");
        lua.run("return square").get(1, IntUnaryOperator.class).applyAsInt(2);
        while (!lua.profile().contains("(square)  compiled")) {
          lua.run("for i = 1, 1e4 do square(i) end");
        }
        lua.run("local t = {} for i = 1, 2e5 do t[i] = {os.clock()} end ");
      }
    }
  }

  static final class Container {
    public static void main(String[] arguments) throws Exception {
      Reference<ClassLoader> loader = deploy();
      for (int tries = 0; tries < 300 && loader.get() != null; tries++) {
        Thread.sleep(100);
        System.gc();
      }
      System.out.println(loader.get() == null ? "collected" : "leaked");
    }

    private static Reference<ClassLoader> deploy() throws Exception {
      List<URL> jars = new ArrayList<>();
      for (String entry : System.getProperty("java.class.path").split(File.pathSeparator)) {
        jars.add(Path.of(entry).toUri().toURL());
      }
      ClassLoader platform = ClassLoader.getPlatformClassLoader();
      try (URLClassLoader loader = new URLClassLoader(jars.toArray(URL[]::new), platform)) {
        Thread.currentThread().setContextClassLoader(loader);
        Class<?> application = loader.loadClass(Application.class.getName());
        ((Runnable) application.getConstructor().newInstance()).run();
        Thread.currentThread().setContextClassLoader(null);
        return new WeakReference<>(loader);
      }
    }
  }
}
