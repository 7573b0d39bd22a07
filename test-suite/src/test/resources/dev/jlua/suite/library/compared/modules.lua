-- require, module and the loading functions.
local show = require "show"
local function put(name, text) local f = assert(io.open(name, "wb")) f:write(text) f:close() end
local function try(f, ...) show(pcall(f, ...)) end

package.path, package.cpath = "./?.lua;;./?/init.lua;?.?", "./?.so"
os.execute("mkdir -p outer/inner")
put("plain.lua", "return {name = ..., count = select('#', ...)}")
put("silent.lua", "touched = (touched or 0) + 1")
put("negative.lua", "return false")
put("self.lua", "package.loaded[...] = 'set by itself'")
put("loop.lua", "require 'loop'")
put("failing.lua", "error('at load')")
put("broken.lua", "x = = 1")
put("outer/inner/init.lua", "module(..., package.seeall) function hello() return _NAME, _PACKAGE, _M == outer.inner, type(print) end")
put("dumped.lua", string.dump(function(name) return "chunk " .. name end))
put("script.lua", "#!/usr/bin/env lua\nreturn debug.getinfo(1, 'l').currentline, ...")
for _, name in ipairs{"plain", "silent", "silent", "negative", "negative", "self", "loop", "failing", "failing", "broken",
  "dumped", "script", "absent", "absent.child", "", 12} do
  try(require, name)
end
show(touched, require("outer.inner").hello())
package.preload.early = function(...) return {...} end
show(require "early")
table.insert(package.loaders, 1, function(name) return name == "custom" and function() return "found" end or "\n\tnot custom" end)
try(require, "custom")
try(require, "other")
table.remove(package.loaders, 1)
show(package.loaders[1]("x"), package.loaders[2]("x.y"), package.loaders[3]("x.y"), package.loaders[4]("x.y"), package.loaders[4]("x"))
for _, field in ipairs{"path", "cpath", "preload", "loaders"} do
  local saved = package[field]
  package[field] = true
  try(require, "none")
  package[field] = saved
end

taken = 1
try(loadstring("module('taken.below')"))
try(module, "fromnative")
try(loadstring("local show = ... module('a.b.c', function(m) m.option = 1 end) value = 2 show(_M._NAME, _PACKAGE, option)"), show)
show(a.b.c.value, package.loaded["a.b.c"] == a.b.c)
try(package.seeall, 1)

try(dofile, "script.lua")
try(dofile, "broken.lua")
try(dofile, "missing.lua")
try(dofile, "failing.lua")
show(loadfile("broken.lua"))
show(loadfile("script.lua")("argument"))
show(loadstring("x ="))
show(loadstring("x =", "=name"))
show(loadstring("x =", "@" .. ("long/"):rep(30)))
show(loadstring("#!line\nreturn 1"))
local function reader(...)
  local parts, at = {...}, 0
  return function() at = at + 1 collectgarbage() return parts[at] end
end
show(load(reader("ret", "urn ", 4, "2", "", "ignored"))())
show(load(reader("x = ")))
show(load(reader("x = "), "=mine"))
try(load, reader("return", {}))
try(load, function() error("in the reader") end)
show(load(function() error({}) end))
show(load(reader(string.dump(function() return "whole" end):match("(.....)(.*)")))())
try(load, "text")
