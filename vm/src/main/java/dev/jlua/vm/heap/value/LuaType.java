package dev.jlua.vm.heap.value;

/** The types that a Lua program sees. */
public enum LuaType {
  NIL("nil"),
  BOOLEAN("boolean"),
  NUMBER("number"),
  STRING("string"),
  TABLE("table"),
  FUNCTION("function"),
  USERDATA("userdata"),
  THREAD("thread");

  private final String luaName;

  LuaType(String luaName) {
    this.luaName = luaName;
  }

  /** Returns what {@code type} says. */
  public String luaName() {
    return luaName;
  }
}
