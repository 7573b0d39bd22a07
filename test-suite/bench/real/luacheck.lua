-- The linter's own command, on its own sources, Penlight's and LuaRocks'.
local root = "usr/share/lua/5.1/"
arg = {[0] = "luacheck", "--no-config", "--no-color", "--std=max", "-qqq",
  root .. "luacheck", root .. "pl", root .. "luarocks", root .. "ldoc", root .. "busted"}
require("luacheck.main")
