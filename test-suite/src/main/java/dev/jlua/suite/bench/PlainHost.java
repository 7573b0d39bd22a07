package dev.jlua.suite.bench;

import dev.jlua.Lua;
import dev.jlua.LuaException;
import dev.jlua.LuaScript;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;

/** Runs a script as a Java host would: through the API, with none of the launcher's JVM options. */
final class PlainHost {
  private PlainHost() {}

  /** Takes {@code -e CODE}, or a file and its arguments. */
  public static void main(String[] arguments) throws IOException {
    int status = 0;
    try (Lua lua = Lua.builder().build()) {
      if (arguments[0].equals("-e")) {
        lua.run(arguments[1]);
      } else {
        Object[] rest = Arrays.copyOfRange(arguments, 1, arguments.length, Object[].class);
        lua.globals().set("arg", rest);
        lua.run(LuaScript.read(Path.of(arguments[0])), rest);
      }
    } catch (LuaException e) {
      if (e.kind() != LuaException.Kind.EXIT) {
        throw e;
      }
      status = e.value() instanceof Number code ? code.intValue() : 1;
    }
    System.exit(status);
  }
}
