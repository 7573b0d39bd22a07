-- The linter's own command, on its own sources and those of seven other projects.
local root = "usr/share/lua/5.1/"
arg = {[0] = "luacheck", "--no-config", "--no-color", "--std=max", "-qqq",
  root .. "luacheck", root .. "pl", root .. "luarocks", root .. "ldoc", root .. "busted",
  root .. "http", root .. "lgi", root .. "luassert"}
require("luacheck.main")
