package dev.jlua.suite.library;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jlua.Lua;
import dev.jlua.LuaException;
import dev.jlua.LuaScriptEngineFactory;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import javax.script.ScriptEngine;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A host's stream that refuses more output ends the script that writes to it. */
class BoundedOutputTest {
  private final Bounded out = new Bounded();

  private static final class Bounded extends OutputStream {
    int room = 100;

    @Override
    public void write(int single) throws IOException {
      if (room == 0) {
        throw new IOException("quota is used up");
      }
      room--;
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "print('x')",
        "print()",
        "io.write('x')",
        "io.write(1) io.flush()",
        "io.stdout:write('x\\n')",
        "io.stderr:write('x')",
        "io.write('x') io.stdout:setvbuf('no') io.stdout:setvbuf('full')",
        "io.write('x') callTheHost()",
        "debug.debug()"
      })
  void everyWayOfWritingRaisesTheFailure(String statement) {
    try (Lua lua =
        Lua.builder().input(InputStream.nullInputStream()).output(out).errorOutput(out).build()) {
      lua.globals().define("callTheHost", arguments -> null);
      assertThatThrownBy(() -> lua.run("for _ = 1, 1e5 do " + statement + " end"))
          .isInstanceOf(LuaException.class)
          .hasMessageEndingWith(":1: cannot write output: quota is used up");
    }
  }

  @Test
  void aScriptThatCatchesItGetsNothingThroughAndMeetsItsLimit() {
    try (Lua lua = Lua.builder().sandbox().maxSteps(10_000).output(out).build()) {
      assertThatThrownBy(() -> lua.run("while true do ok = pcall(print, 'x') end"))
          .hasMessageContaining("step limit");
      assertThat(lua.globals().get("ok")).isEqualTo(false);
      out.room = 10;
      lua.run("print('x')");
      assertThat(out.room).isEqualTo(8);
    }
  }

  @Test
  void aPrintStreamOrWriterCannotHideIt() {
    String code = "for _ = 1, 1000 do print('x') end";
    try (Lua lua = Lua.builder().output(new PrintStream(out)).build()) {
      assertThatThrownBy(() -> lua.run(code)).hasMessageContaining("cannot write output");
    }
    ScriptEngine engine = new LuaScriptEngineFactory().getScriptEngine();
    engine.getContext().setWriter(new PrintWriter(new Bounded()));
    assertThatThrownBy(() -> engine.eval(code)).hasMessageContaining("cannot write output");
  }

  @Test
  void aChildProcessLosesItsPipe() {
    try (Lua lua = Lua.builder().output(out).build()) {
      assertThat(lua.run("return os.execute('yes 2>/dev/null') ~= 0").isTrue(1)).isTrue();
      assertThat(out.room).isZero();
    }
  }
}
