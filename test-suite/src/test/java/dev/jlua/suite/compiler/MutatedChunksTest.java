package dev.jlua.suite.compiler;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jlua.chunk.Prototype;
import dev.jlua.chunk.format.ChunkWriter;
import dev.jlua.suite.compiler.StressedState.Ending;
import dev.jlua.suite.fixture.Project;
import dev.jlua.vm.gc.Mode;
import dev.jlua.vm.gc.Stress;
import dev.jlua.vm.jit.Policy;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.NullSource;

/**
 * Whatever the verifier passes ends in a result, a Lua error or the step limit, and leaves the heap
 * whole. {@code -Djlua.mutants=COUNT} and {@code -Djlua.firstMutant=SEED} choose other mutants.
 */
class MutatedChunksTest {
  private static final int FIRST = Integer.getInteger("jlua.firstMutant", 0);
  private static final int COUNT =
      Integer.getInteger("jlua.mutants", Compilers.EXHAUSTIVE ? 10_000 : 200);

  /** Gives every operation on every type a meaning, so that a mutant gets past its first slip. */
  private static final String FORGIVE =
      """
      local meta = {}
      local function anything(_, other) return {other}, "a" end
      for event in ("index newindex call add sub mul div mod pow unm len concat lt le"):gmatch("%a+") do
        meta["__" .. event] = anything
      end
      for _, sample in ipairs{true, 0, print} do debug.setmetatable(sample, meta) end
      debug.setmetatable(nil, meta)
      assert, error = anything, anything
      """;

  /** Copies the variables that a debugger can see, so that the heap verifier sees them too. */
  private static final String WATCH =
      """
      local getlocal, setlocal, getinfo, seen = debug.getlocal, debug.setlocal, debug.getinfo, {}
      debug.sethook(function()
        for level = 2, getinfo(3, "nl") and 3 or 2 do
          for number = 1, 20 do
            local name, value = getlocal(level, number)
            if not name then break end
            seen[number] = value
            setlocal(level, number, value)
          end
        end
      end, "c", 5)
      """;

  private final List<Path> scripts = Project.luaFiles(Project.path("test-suite/src/test/lua"));

  @ParameterizedTest(name = "JVM tier: {0}")
  @NullSource
  @EnumSource(names = {"AT_ONCE", "HASTY"})
  void aChunkThatPassesTheVerifierCannotHarmTheVm(Policy tier) {
    Map<Ending, Integer> endings = new EnumMap<>(Ending.class);
    for (int seed = FIRST; seed < FIRST + COUNT; seed++) {
      endings.merge(runMutant(seed, tier), 1, Integer::sum);
    }
    assertThat(endings.values()).hasSize(3).allMatch(count -> count > COUNT / 50);
  }

  Ending runMutant(int seed, Policy tier) {
    Random random = new Random(seed * 0x9E3779B97F4A7C15L);
    Prototype mutant = new ChunkMutator(random).mutate(original(random), 1 << random.nextInt(6));
    byte[] chunk = ChunkWriter.write(mutant, random.nextInt(4) == 0);
    try {
      StressedState state =
          new StressedState(
              random.nextInt(4) == 0 ? Stress.FULL : Stress.STEP,
              random.nextInt(4) == 0 ? Mode.GENERATIONAL : Mode.INCREMENTAL,
              tier);
      if (random.nextBoolean()) {
        assertThat(state.run(FORGIVE.getBytes(ISO_8859_1), 1)).isEqualTo(Ending.RETURNED);
      }
      if (random.nextInt(8) == 0) {
        assertThat(state.run(WATCH.getBytes(ISO_8859_1), 1)).isEqualTo(Ending.RETURNED);
      }
      // The tier compiles only the paths that have run, so it needs a few calls to see them.
      Ending ending = state.run(chunk, tier == null ? 1 : 4);
      state.verifyAndClose();
      return ending;
    } catch (RuntimeException | Error fault) {
      Path saved = Project.path("test-suite/target/mutants/" + seed + ".luac");
      Compilers.write(saved, new String(chunk, ISO_8859_1));
      throw new AssertionError("mutant " + seed + ", saved as " + saved, fault);
    }
  }

  private Prototype original(Random random) {
    return Compilers.compile(
        random.nextInt(4) == 0
            ? ProgramGenerator.generate(random.nextInt())
            : Compilers.read(scripts.get(random.nextInt(scripts.size()))));
  }
}
