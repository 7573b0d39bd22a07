package dev.jlua.suite.bench;

import dev.jlua.Lua;
import dev.jlua.LuaScript;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;

/** Runs a script as a Java host would, with the wall clock as its {@code os.clock}. */
final class WallClockHost {
  private WallClockHost() {}

  /** Takes a file and its arguments. */
  public static void main(String[] arguments) throws IOException {
    long started = System.nanoTime();
    try (Lua lua = Lua.builder().build()) {
      lua.run("return os").table(1).define("clock", none -> (System.nanoTime() - started) / 1e9);
      lua.globals().set("arg", Arrays.copyOfRange(arguments, 1, arguments.length, Object[].class));
      lua.run(LuaScript.read(Path.of(arguments[0])));
    }
  }
}
