package dev.jlua.suite.modules;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.jlua.suite.fixture.Command;
import dev.jlua.suite.fixture.Fixtures;
import dev.jlua.suite.fixture.InProcess;
import dev.jlua.suite.fixture.Outcome;
import dev.jlua.suite.fixture.Outputs;
import dev.jlua.suite.fixture.Project;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Each script prints the same with our modules as with the C ones. Set {@code -Djlua.seed} and
 * {@code -Djlua.rounds} to try more.
 */
class ModuleComparisonTest {
  private static final Path SCRIPTS =
      Project.path("test-suite/src/test/resources/dev/jlua/suite/modules");
  private static final int ROUNDS = Integer.getInteger("jlua.rounds", 3000);
  private static final int STRESSED_ROUNDS = 40;
  private static final String RESULT = "table.concat(lines, '\\n')";

  @TempDir Path work;

  @ParameterizedTest
  @ValueSource(strings = {"lpeg", "lpeg-users", "cjson", "mime", "sockets", "copas"})
  void scriptPrintsWhatTheCModulesPrint(String name) throws IOException {
    compare(script(name, ROUNDS), List.of());
  }

  @ParameterizedTest
  @ValueSource(strings = {"lpeg", "lpeg-users", "cjson", "mime", "sockets", "copas"})
  void scriptSurvivesTheCollectorUnderStress(String name) throws IOException {
    boolean isSmall = name.equals("lpeg") || name.equals("cjson") || name.equals("mime");
    compare(script(name, STRESSED_ROUNDS), List.of(isSmall ? "--gc-stress=full" : "--gc-stress"));
  }

  @Test
  void patternsMatchTheSameAsJvmCode() throws IOException {
    compare(script("lpeg", ROUNDS), List.of(InProcess.HASTY));
    compare(script("lpeg-users", ROUNDS), List.of(InProcess.HASTY));
  }

  @Test
  void theHttpClientTalksToAServer() throws IOException {
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0), 0);
    server.createContext("/silent", exchange -> {});
    server.createContext(
        "/moved",
        exchange -> {
          exchange.getResponseHeaders().add("Location", "/echo");
          exchange.sendResponseHeaders(302, -1);
          exchange.close();
        });
    server.createContext(
        "/echo",
        exchange -> {
          byte[] body = exchange.getRequestBody().readAllBytes();
          exchange.sendResponseHeaders(200, 0);
          exchange.getResponseBody().write((exchange.getRequestMethod() + " ").getBytes());
          exchange.getResponseBody().write(body);
          exchange.close();
        });
    server.start();
    try {
      compare(script("http", 0).replace("PORT", "" + server.getAddress().getPort()), List.of());
    } finally {
      server.stop(0);
    }
  }

  @Test
  void cmsgpackAndStructAnswerAsInRedis() throws Exception {
    Path root = Fixtures.unpack("redis-tools libjemalloc2 liblzf1 libatomic1 libssl3 libsystemd0");
    Map<String, String> libraries =
        Map.of("LD_LIBRARY_PATH", Fixtures.libraryFolder(root).toString());
    // The checker is the server itself, and becomes it under that name. It listens on no port.
    Path program =
        Files.createSymbolicLink(
            work.resolve("redis-server"), root.resolve("usr/bin/redis-check-rdb"));
    Path socket = work.resolve("s");
    ProcessBuilder builder =
        new ProcessBuilder(
            Command.flatten(
                program,
                "--port",
                0,
                "--unixsocket",
                socket,
                "--save",
                "",
                "--busy-reply-threshold",
                0));
    builder.environment().putAll(libraries);
    Process server =
        builder.directory(work.toFile()).redirectOutput(work.resolve("log").toFile()).start();
    try {
      while (!Files.exists(socket) && server.isAlive()) {
        Thread.sleep(20);
      }
      for (int rounds : List.of(ROUNDS, STRESSED_ROUNDS)) {
        Path file =
            Files.writeString(
                work.resolve("eval.lua"), script("redis", rounds) + "return " + RESULT);
        String expected =
            Command.of(root.resolve("usr/bin/redis-cli"), "-s", socket, "--raw", "--eval", file)
                .env(libraries)
                .run()
                .orFail()
                .out();

        Outcome actual =
            InProcess.jlua(
                work,
                rounds == ROUNDS ? List.of() : List.of("--gc-stress=full"),
                "-lcmsgpack",
                "-lstruct",
                "-e",
                "print(dofile('eval.lua'))");

        assertThat(expected.lines()).hasSizeGreaterThan(rounds);
        Outputs.assertSameLines(actual.orFail().out(), expected);
      }
    } finally {
      server.destroyForcibly();
    }
  }

  private static String script(String name, int rounds) throws IOException {
    String text =
        Files.readString(SCRIPTS.resolve("prelude.lua"))
            + Files.readString(SCRIPTS.resolve(name + ".lua"));
    return text.replace("SEED", System.getProperty("jlua.seed", "1"))
        .replace("ROUNDS", "" + rounds);
  }

  private void compare(String script, List<String> options) throws IOException {
    Files.writeString(work.resolve("script.lua"), script + "print(" + RESULT + ")");
    String expected =
        Command.of(Fixtures.lua(), "script.lua")
            .in(work)
            .env(Fixtures.modulePaths())
            .run()
            .orFail()
            .out();

    Outcome actual = InProcess.jluaWith(Fixtures.modulePaths(), work, options, "script.lua");

    assertThat(expected).isNotBlank();
    Outputs.assertSameLines(actual.orFail().out(), expected);
  }
}
