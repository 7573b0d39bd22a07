package dev.jlua.suite.modules;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jlua.Lua;
import dev.jlua.LuaBuilder;
import dev.jlua.LuaException;
import dev.jlua.suite.fixture.InProcess;
import dev.jlua.suite.fixture.Project;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The modules keep the promises of the sandbox and its limits. */
class ModuleLimitsTest {
  private static final String REQUIRE_ALL =
      "cjson, mime = require 'cjson', require 'mime.core' require 'lpeg' require 'cmsgpack' require 'struct'";

  /** A table that has billions of items when written out. */
  private static final String DOUBLED = "local t = {} for i = 1, 15 do t = {t, t, t, t, t, t} end ";

  private static Lua open(LuaBuilder builder) {
    Lua lua =
        builder.sandbox().allowModules("lpeg", "cjson", "cmsgpack", "struct", "mime.core").build();
    lua.run(REQUIRE_ALL);
    return lua;
  }

  private static void assertEndsWith(Lua lua, String script, LuaException.Kind kind) {
    assertThatThrownBy(() -> lua.run(script))
        .isInstanceOfSatisfying(
            LuaException.class,
            failure -> assertThat(failure.kind()).as(failure.getMessage()).isEqualTo(kind));
  }

  @Test
  void aSandboxGetsOnlyWhatIsNamedAndNothingThatReachesOut() {
    List<String> refused = List.of("socket.core", "system.core", "term.core", "lfs", "jlua.gc");
    try (Lua lua =
        Lua.builder()
            .sandbox()
            .allowModules("cjson")
            .allowModules(refused.toArray(String[]::new))
            .build()) {
      assertThat(lua.run("return require('cjson').encode({1})").string(1)).isEqualTo("[1]");
      assertThatThrownBy(() -> lua.run("require 'lpeg'"))
          .hasMessageContaining("no module 'lpeg' in the sandbox");
      for (String name : refused) {
        assertThatThrownBy(() -> lua.run("require '" + name + "'"))
            .hasMessageContaining("in the sandbox");
      }
    }
    String both = "print(pcall(require, 'lpeg'), (pcall(require, 'cjson')))";
    assertThat(
            InProcess.jlua(
                    Project.root(), "--sandbox", "--allow-modules", "lpeg,struct", "-e", both)
                .out())
        .isEqualTo("true\tfalse\n");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "lpeg.match({'a' * lpeg.V(1) * 'b' + 'a' * lpeg.V(1) * 'c' + ''}, ('a'):rep(100))",
        "lpeg.match((lpeg.P('a')^0 * 'b' + 1)^0, ('a'):rep(1e6))",
        "lpeg.match((lpeg.P(('a'):rep(1e5) .. 'b') + 1)^0, ('a'):rep(1e6))",
        "local p = lpeg.Cg(1, 'x') for i = 1, 60 do p = p * lpeg.Cg(lpeg.Cb('x') * lpeg.Cb('x') / 1, 'x') end lpeg.match(p * lpeg.Cb('x'), 'a')",
        "local p = lpeg.P('ab')^-1 for i = 1, 21 do p = p * p end p:match('')",
        DOUBLED + "cjson.encode(t)",
        DOUBLED + "cmsgpack.pack(t)",
        "cjson.encode_sparse_array(false, 0) cjson.encode({[2e9] = 1})",
        "local s = '[' .. ('1,'):rep(1e6) .. '1]' for i = 1, 9 do cjson.decode(s) end",
        "cmsgpack.unpack('\\221\\255\\255\\255\\255' .. ('\\192'):rep(4e6))",
        "mime.eol(0, ('\\n'):rep(1e6), ('x'):rep(1e3))"
      })
  void longWorkCountsAsSteps(String script) {
    try (Lua lua = open(Lua.builder().maxSteps(1_000_000))) {
      assertEndsWith(lua, script, LuaException.Kind.STEP_LIMIT);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "local p = lpeg.P('a') while true do p = p * 'b' end",
        "lpeg.match((lpeg.Cp() * lpeg.Cp() * 1)^0 / 0, ('a'):rep(1e6))",
        "lpeg.setmaxstack(2e7) lpeg.match({'a' * lpeg.V(1) * 'b' + 'a'}, ('a'):rep(1e6))",
        "local all = {} for i = 1, 100 do all[i] = lpeg.P('ab')^-3000 all[i]:match('') all[i + 100] = lpeg.P('ab')^-6000 all[i + 100]:match('') end",
        DOUBLED + "cjson.encode(t)",
        DOUBLED + "cmsgpack.pack(t)",
        "cjson.decode('[' .. ('{},'):rep(3e5) .. '1]')"
      })
  void memoryIsOnTheBooksAndComesBack(String script) {
    try (Lua lua = open(Lua.builder().maxMemory(6 << 20))) {
      lua.collectGarbage();
      double before = lua.run("return collectgarbage('count')").number(1);

      assertEndsWith(lua, script, LuaException.Kind.MEMORY);

      assertThat(
              lua.run("collectgarbage() collectgarbage() return collectgarbage('count')").number(1))
          .isLessThan(before + 100);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "local p = lpeg.P('a') for i = 1, 1e5 do p = -(p * 'b') end",
        "local p = lpeg.P('a') for i = 1, 99 do p = p * p end",
        "local rules = {} for i = 1, 1e5 do rules[i] = lpeg.V(i + 1) end rules[1e5 + 1] = lpeg.P('a') lpeg.P(rules)",
        "lpeg.setmaxstack(1e6) lpeg.match({lpeg.Ct('(' * lpeg.V(1)^-1)}, ('('):rep(1e4))",
        "local p = lpeg.P(1) / function() return again() end for i = 1, 190 do p = lpeg.Ct(p) end function again() return (p:match('a')) end again()",
        "cjson.decode_max_depth(1e9) cjson.decode(('{\"a\":'):rep(1e5))",
        "local t = {} t[1] = t cjson.encode_max_depth(1e9) cjson.encode(t)",
        "cmsgpack.unpack(('\\129\\1'):rep(1e5))"
      })
  void deepNestingIsALuaError(String script) {
    String caught = REQUIRE_ALL + " print(pcall(function() " + script + " end))";

    assertThat(InProcess.jlua(Project.root(), "-e", caught).orFail().out())
        .matches("false\t.*(too deep|too large|too many|nesting|stack overflow).*\n");
  }

  @Test
  void aPatternTakesTheSameStepsAsJvmCode() {
    String script =
        """
    local list = lpeg.P {"(" * (lpeg.C(lpeg.R("az")^1) + lpeg.V(1) + " " * -lpeg.P("x"))^0 * ")"}
    for _ = 1, 400 do lpeg.match(lpeg.Ct(list), "(" .. ("(ab (c d))"):rep(9) .. ")") end
    list = list / 0
    for _ = 1, 400 do assert(list:match("(" .. ("(ab (c d))"):rep(900) .. ")")) end
    """;
    try (Lua compiled = open(Lua.builder());
        Lua interpreted = open(Lua.builder().tier(LuaBuilder.Tier.INTERPRETER))) {
      compiled.run(script);
      interpreted.run(script);

      assertThat(compiled.statistics().steps())
          .isGreaterThan(400_000)
          .isEqualTo(interpreted.statistics().steps());
    }
  }

  @Test
  void longChainsAndTheDeepestPatternsWork() {
    String script =
        """
        local lpeg = require "lpeg"
        local words, deep = lpeg.P(false), lpeg.P("a")
        for i = 1, 2e4 do words = words + ("<" .. i .. ">") * lpeg.V(2) end
        for i = 1, 249 do deep = (deep + "b") * "c" end
        print(lpeg.match({words, lpeg.P("!")}, "<19999>!"), deep:match("a" .. ("c"):rep(249)))
        print(pcall(debug.setfenv, deep, {}), debug.getfenv(deep))
        """;

    assertThat(InProcess.jlua(Project.root(), "-e", script).orFail().out())
        .isEqualTo("9\t251\nfalse\tnil\n");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "socket.sleep(1e9)",
        "require('system.core').sleep(1e9)",
        "server:accept()",
        "socket.select({server})",
        "socket.select()",
        "client:receive()",
        "while true do client:send(('x'):rep(1e6)) end",
        "local u = socket.udp() u:setsockname('127.0.0.1', 0) u:receive()"
      })
  void waitingEndsAtTheTimeOutAndClosingTheStateClosesItsSockets(String script) throws Exception {
    try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      try (Lua lua = Lua.builder().timeout(Duration.ofMillis(700)).build()) {
        lua.run(
            "socket = require 'socket.core' server = socket.tcp4() server:bind('127.0.0.1', 0) server:listen()");
        lua.run("client = assert(socket.connect('127.0.0.1', " + silent.getLocalPort() + "))");

        assertEndsWith(lua, script, LuaException.Kind.TIMEOUT);
      }
      try (Socket peer = silent.accept()) {
        peer.setSoTimeout(20_000);
        peer.getInputStream().transferTo(OutputStream.nullOutputStream());
        assertThat(peer.getInputStream().read()).isEqualTo(-1);
      }
    }
  }

  @Test
  void damagedInputGivesAValueOrAnError() {
    Random random = new Random(1);
    for (String sample : DecoderFuzzer.SAMPLES) {
      for (int round = 0; round < 300; round++) {
        byte[] input = sample.getBytes(ISO_8859_1);
        input[random.nextInt(input.length)] = (byte) random.nextInt(256);
        assertThat(DecoderFuzzer.decode(input)).as("round %d of %s", round, sample).isEmpty();
      }
    }
  }
}
