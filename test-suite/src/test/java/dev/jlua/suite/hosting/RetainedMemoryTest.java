package dev.jlua.suite.hosting;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jlua.Lua;
import dev.jlua.LuaException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

/** The Java objects that a script keeps alive count against its limit, as the JVM measures them. */
class RetainedMemoryTest {
  private static final long LIMIT = 8 << 20;

  /** Each is the body of a loop over {@code i}, which runs until memory is refused. */
  private static final Map<String, String> HOARDERS =
      Map.of(
          "the text of a chunk that has died",
          "kept[i] = assert(loadstring('return function() end --' .. ('x'):rep(2^18) .. i))()",
          "the name of a chunk that has died",
          "kept[i] = assert(loadstring('return function() end', ('x'):rep(2^18) .. i))()",
          "small functions, with their names as errors show them",
          "kept[i] = assert(loadstring('error(\"x\") --' .. ('y'):rep(60) .. i)) pcall(kept[i])",
          "constants",
          "kept[i] = assert(loadstring('return {' .. ('1,'):rep(500):gsub('()1', '\"%1\"') .. '}'))",
          "names of locals and upvalues",
          "local n = ('v'):rep(9999) kept[i] = assert(loadstring(('local N return function() return N end'):gsub('N', n), ''))()",
          "empty inner functions",
          "kept[i] = assert(loadstring(('f = function() end '):rep(200), ''))",
          "a long pattern",
          "kept[i] = ('x'):rep(2^16) .. i; ('a'):find(('%d?'):rep(i < 40 and i * 5000 or 190000))",
          "many patterns",
          "kept[i] = ('x'):rep(2^12) .. i; ('a'):find(('%d?'):rep(80) .. i)",
          "coroutines",
          "kept[i] = coroutine.wrap(function() coroutine.yield() end) kept[i]()",
          "proxies",
          "kept[i] = newproxy(true)");

  /** Makes 3 MB of objects of the size {@code i}, and keeps one in every few kilobytes. */
  private static final String PINNING =
      """
      if i > 70 then break end
      local all, make, start = {}, %s, collectgarbage("count")
      collectgarbage("stop")
      local last = start
      while collectgarbage("count") < start + 3000 do
        all[#all + 1] = make(#all)
        if collectgarbage("count") > last + 24 then kept[#kept + 1], last = all[#all], collectgarbage("count") end
      end
      all = nil
      collectgarbage()
      """;

  private static final Map<String, String> PINNERS =
      Map.of(
          "tables",
          "loadstring('return {' .. ('0,'):rep(i) .. '}')",
          "lists",
          "function() local t = {} for n = 1, 2^(i % 10) do t[n] = n end return t end",
          "strings",
          "function(n) return ('x'):rep(8 * i) .. n end",
          "one array for each region",
          "function(n) return ('x'):rep(2^21 + i) end");

  @Test
  void theJvmHoldsLittleMoreThanTheLimit() {
    List<String> lines =
        OwnJvm.output(List.of("-Xmx1g", "-XX:+UseSerialGC"), Host.class).lines().toList();

    assertThat(lines).hasSize(HOARDERS.size());
    for (String line : lines) {
      long held = Long.parseLong(line.substring(0, line.indexOf(' ')));
      assertThat(held).as(line).isLessThan(LIMIT * 3 / 2);
      assertThat(line).contains("not enough memory");
    }
  }

  @Test
  void survivorsInEveryPageCannotMakeItHoldMoreThanTwiceTheLimit() {
    List<String> lines =
        OwnJvm.output(List.of("-Xmx8g", "-XX:+UseG1GC"), PinningHost.class).lines().toList();

    assertThat(lines)
        .hasSize(PINNERS.size())
        .allSatisfy(
            line ->
                assertThat(Long.parseLong(line.substring(0, line.indexOf(' '))))
                    .isLessThan(2 * LIMIT + (8 << 20)));
  }

  static final class PinningHost {
    public static void main(String[] arguments) {
      PINNERS.forEach((name, object) -> Host.measure(name, PINNING.formatted(object)));
    }
  }

  static final class Host {
    public static void main(String[] arguments) {
      new TreeMap<>(HOARDERS).forEach(Host::measure);
    }

    private static void measure(String name, String body) {
      try (Lua lua = Lua.builder().sandbox().maxMemory(LIMIT).build()) {
        lua.run("kept = {}");
        long before = OwnJvm.retainedBytes();
        String ending = "was never refused";
        try {
          lua.run("for i = 1, 1e6 do " + body + " end", "hoard.lua");
        } catch (LuaException refused) {
          ending = refused.getMessage();
        }
        System.out.println(OwnJvm.retainedBytes() - before + " bytes for " + name + ": " + ending);
      }
    }
  }
}
