package example;

import dev.jlua.Lua;
import dev.jlua.LuaModule;
import dev.jlua.LuaTable;
import java.util.zip.CRC32;

/** A module for {@code require "checksum"}. The module path and the class path each list it. */
public final class ChecksumModule implements LuaModule {
  @Override
  public String name() {
    return "checksum";
  }

  @Override
  public Object open(Lua lua) {
    LuaTable module = lua.newTable();
    module.define(
        "crc32",
        args -> {
          CRC32 sum = new CRC32();
          sum.update(args.get(1, byte[].class));
          return sum.getValue();
        });
    return module;
  }
}
