package example;

import dev.jlua.Lua;
import dev.jlua.LuaException;

/** Gives a sandboxed script a Java function and two modules, and stops another that never ends. */
public final class Host {
  private static final String ORDER =
      """
      local total = 0
      for quantity = 1, 100000 do total = total + price("bolt") * quantity % 7 end
      local order = require("cjson").encode({total = total})
      return ("%s %08x"):format(order, require("checksum").crc32(order))
      """;

  private Host() {}

  public static void main(String[] arguments) {
    try (Lua lua =
        Lua.builder()
            .sandbox()
            .allowModules("cjson", "checksum")
            .maxMemory(16 << 20)
            .maxSteps(10_000_000)
            .build()) {
      lua.globals().define("price", args -> args.string(1).length());
      System.out.println(lua.run(ORDER, "order.lua").string(1));
      try {
        lua.run("while true do end", "runaway.lua");
      } catch (LuaException stopped) {
        System.out.println("stopped: " + stopped.kind());
      }
    }
  }
}
