package dev.jlua.suite.library;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jlua.Lua;
import dev.jlua.LuaBuilder;
import dev.jlua.LuaException;
import java.io.FileOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@link Thread#interrupt} stops a script, and leaves its files whole and open. */
@Timeout(120)
class InterruptedFilesTest {
  @TempDir Path folder;

  @AfterEach
  void clearTheFlag() {
    Thread.interrupted();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "io.open('log', 'w')",
        "io.open('log', 'w+')",
        "io.open('log', 'a')",
        "io.open('log', 'a+')",
        "io.open('odd\\255', 'w+')",
        "io.tmpfile()"
      })
  void aFileInUseKeepsEveryByte(String opening) {
    try (Lua lua = builder().build()) {
      lua.globals()
          .define(
              "interruptSoon",
              arguments -> {
                Thread script = Thread.currentThread();
                CompletableFuture.runAsync(script::interrupt);
                return null;
              });
      lua.run("lfs, count, file = require 'lfs', 0, " + opening);
      String loop =
          """
          interruptSoon()
          while true do
            file:write("tick") count = count + 1 -- No call, and so no stop, comes between these.
            assert(file:flush()) assert(file:seek("end")) assert(lfs.lock(file, "w"))
            file:read(1)
          end
          """;
      for (int round = 0; round < 10; round++) {
        assertInterrupted(lua, loop);
      }
      assertThat(lua.run("return file:seek('end') - 4 * count, file:close()").toList())
          .containsExactly(0.0, true);
    }
  }

  @Test
  void closingWithTheFlagSetWritesWhatIsBuffered() throws Exception {
    Lua lua = builder().build();
    lua.run(
        """
        file, pipe = io.open("file", "w"), io.popen("sleep 0.3; cat > piped", "w")
        file:write("kept") pipe:write("kept too")
        """);
    Thread.currentThread().interrupt();
    lua.close();
    assertThat(Thread.interrupted()).isTrue();
    assertThat(folder.resolve("file")).hasContent("kept");
    assertThat(folder.resolve("piped")).hasContent("kept too");
  }

  @Test
  void theHostsOwnFilesStayOpen() throws Exception {
    InputStream interrupting =
        new InputStream() {
          @Override
          public int read() {
            Thread.currentThread().interrupt();
            return -1;
          }
        };
    Path first = folder.resolve("first");
    try (OutputStream out = Channels.newOutputStream(FileChannel.open(first, CREATE, WRITE));
        OutputStream err = new FileOutputStream(folder.resolve("second").toFile());
        Lua lua = builder().input(interrupting).output(out).errorOutput(err).build()) {
      assertInterrupted(lua, "io.read() print('a') io.stderr:seek('end') while true do end");
      lua.run("print('b') assert(io.stderr:write('c'))");
    }
    assertThat(first).hasContent("a\nb\n");
    assertThat(folder.resolve("second")).hasContent("c");
  }

  @Test
  void aCommandIsLeftToFinishAndTheScriptDoesNotGoOn() throws Exception {
    Thread script = Thread.currentThread();
    try (Lua lua = builder().build()) {
      CompletableFuture.runAsync(
          () -> {
            awaitFile("started");
            script.interrupt();
          });
      assertInterrupted(
          lua,
          "os.execute(': > started; until [ -f go ]; do sleep 0.02; done; : > done') went = true");
      assertThat(lua.globals().get("went")).isNull();
      Files.createFile(folder.resolve("go"));
      awaitFile("done");
    }
  }

  private static void assertInterrupted(Lua lua, String code) {
    assertThatThrownBy(() -> lua.run(code))
        .isInstanceOfSatisfying(
            LuaException.class, e -> assertThat(e.kind()).isEqualTo(LuaException.Kind.INTERRUPTED));
    assertThat(Thread.interrupted()).isTrue();
  }

  private void awaitFile(String name) {
    try {
      while (!Files.exists(folder.resolve(name))) {
        Thread.sleep(10);
      }
    } catch (InterruptedException e) {
      throw new AssertionError(name + " never came", e);
    }
  }

  private LuaBuilder builder() {
    return Lua.builder().workingDirectory(folder);
  }
}
