package dev.jlua.suite.shipping;

import dev.jlua.Lua;
import dev.jlua.LuaBuilder;

/** A host that loads source, and prints the result and which tier ran it. */
final class HotHost {
  private HotHost() {}

  public static void main(String[] arguments) {
    try (Lua lua = Lua.builder().tier(LuaBuilder.Tier.COMPILED).profile().build()) {
      lua.run("function square(x) return x * x end", "square.lua");
      System.out.println(
          lua.run("local n = 0 for i = 1, 1e4 do n = n + square(i) end return n").string(1));
      System.out.println(lua.profile());
    }
  }
}
