package dev.jlua.compiler;

import static dev.jlua.chunk.source.SourceCompiler.CHECKPOINT_BYTES;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jlua.chunk.source.SourceCompiler;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A caller can give up on a long source, whatever makes it long. */
class CheckpointTest {
  private static final int LENGTH = 20 * CHECKPOINT_BYTES;

  static List<Named<String>> longSources() {
    String deep = "x = " + "(".repeat(150) + "1" + ")".repeat(150);
    return List.of(
        source("statements", "", "x=y ", ""),
        source("blanks", "", " ", ""),
        source("lines", "", "\r\n", ""),
        source("a name", "x = ", "y", ""),
        source("a numeral", "x = ", "1", ""),
        source("a string", "x = '", "y", "'"),
        source("escapes", "x = '", "\\n", "'"),
        source("a long string", "x = [[", "y\r", "]]"),
        source("a comment", "--", "y", ""),
        source("a long comment", "--[[", "y", "]]"),
        source("equals signs", "--[", "=", ""),
        source("statements after deep nesting", deep, " x=y", ""));
  }

  @ParameterizedTest
  @MethodSource("longSources")
  void theCheckpointRunsRegularlyOnTheCallersThread(String source) throws Exception {
    List<Thread> threads = new ArrayList<>();
    compile(source, () -> threads.add(Thread.currentThread()));
    assertThat(threads).hasSizeBetween(19, 41).containsOnly(Thread.currentThread());
  }

  @ParameterizedTest
  @MethodSource("longSources")
  void whatTheCheckpointThrowsReachesTheCaller(String source) {
    RuntimeException stop = new IllegalStateException();
    int[] runs = {0};
    Runnable checkpoint =
        () -> {
          if (++runs[0] >= 3) {
            throw stop;
          }
        };
    assertThatThrownBy(() -> compile(source, checkpoint)).isSameAs(stop);
    assertThat(runs).containsExactly(3);
  }

  private static Named<String> source(String name, String start, String filler, String end) {
    return Named.of(name, start + filler.repeat(LENGTH / filler.length()) + end);
  }

  private static void compile(String source, Runnable checkpoint) throws Exception {
    new LuaCompiler()
        .compile(source.getBytes(ISO_8859_1), new byte[0], 0, SourceCompiler.UNLIMITED, checkpoint);
  }
}
