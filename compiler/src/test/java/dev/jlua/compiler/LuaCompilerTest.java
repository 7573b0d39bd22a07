package dev.jlua.compiler;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jlua.chunk.Prototype;
import dev.jlua.chunk.format.ChunkWriter;
import dev.jlua.chunk.source.MemoryBudgetException;
import dev.jlua.chunk.source.SourceCompiler;
import dev.jlua.chunk.source.SyntaxException;
import java.util.Collections;
import java.util.List;
import java.util.ServiceLoader;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;

/** What the VM relies on when it calls the compiler. */
class LuaCompilerTest {
  private static final long UNLIMITED = SourceCompiler.UNLIMITED;
  private static final String PROGRAM =
      "local t = {1, 'a\\n', k = 1.5 ^ 2.5} for i = 1, 9 do t[i] = function() return i or t end end\n";

  private final SourceCompiler compiler =
      ServiceLoader.load(SourceCompiler.class).findFirst().orElseThrow();

  @Test
  void textGivenAsItsOwnNameIsShortenedInMessages() {
    assertThatThrownBy(() -> compile("x = 1\ny = = 2", 0, UNLIMITED))
        .hasMessage("[string \"x = 1...\"]:2: unexpected symbol near '='");
    assertThatThrownBy(() -> compile("x".repeat(70), 0, UNLIMITED))
        .hasMessage("[string \"" + "x".repeat(63) + "...\"]:1: '=' expected near '<eof>'");
  }

  @Test
  void aStringIsNotDecodedAsAFileWouldBe() {
    assertThatThrownBy(() -> compile("#!lua\n", 0, UNLIMITED)).hasMessageEndingWith("near '#'");
    assertThatThrownBy(() -> compile("\357\273\277", 0, UNLIMITED))
        .hasMessageEndingWith("near '\357'");
  }

  @Test
  void theCallersNestingCountsTowardsTheLimit() throws Exception {
    assertThat(compile("return 1", 198, UNLIMITED).code()).hasSize(3);
    assertThatThrownBy(() -> compile("return 1", 199, UNLIMITED))
        .isInstanceOf(SyntaxException.class)
        .hasMessageEndingWith(":1: chunk has too many syntax levels");
  }

  @Test
  void theDeepestNestingFitsASmallJavaStack() {
    for (String opener : List.of("{a=", "f(", "a[", "function()for a in ", "function()x,y[f{a=")) {
      FutureTask<Prototype> task =
          new FutureTask<>(() -> compile("return " + opener.repeat(10_000), 0, UNLIMITED));
      new Thread(null, task, "small stack", 256 * 1024).start();
      assertThatThrownBy(task::get).hasMessageEndingWith("too many syntax levels");
    }
  }

  @Test
  void everyBudgetGivesTheSameChunkOrItsOwnException() throws Exception {
    byte[] expected = ChunkWriter.write(compile(PROGRAM, 0, UNLIMITED), false);
    int refused = 0;
    for (int budget = 0; budget < 10_000; budget += 8) {
      try {
        assertThat(ChunkWriter.write(compile(PROGRAM, 0, budget), false)).isEqualTo(expected);
      } catch (MemoryBudgetException e) {
        refused++;
      }
    }
    assertThat(refused).isBetween(100, 1000);
  }

  @Test
  void theBudgetCoversCodeStringsAndFunctions() {
    for (String source :
        List.of(
            "x=y ".repeat(20_000),
            "x='" + "y".repeat(200_000) + "'",
            "x=function()end ".repeat(1000))) {
      assertThatThrownBy(() -> compile(source, 0, 100_000))
          .isInstanceOf(MemoryBudgetException.class);
    }
  }

  @Test
  void manyThreadsMayShareOneCompiler() throws Exception {
    Callable<byte[]> job =
        () -> ChunkWriter.write(compile(PROGRAM.repeat(20), 0, UNLIMITED), false);
    ExecutorService pool = Executors.newFixedThreadPool(8);
    try {
      for (Future<byte[]> result : pool.invokeAll(Collections.nCopies(200, job))) {
        assertThat(result.get()).isEqualTo(job.call());
      }
    } finally {
      pool.shutdown();
    }
  }

  private Prototype compile(String source, int nestingUsed, long budget)
      throws SyntaxException, MemoryBudgetException {
    byte[] bytes = source.getBytes(ISO_8859_1);
    return compiler.compile(bytes, bytes, nestingUsed, budget);
  }
}
