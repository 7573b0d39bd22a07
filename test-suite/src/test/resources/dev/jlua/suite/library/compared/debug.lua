-- The debug library.
local show = require "show"
local function try(f, ...) show(pcall(f, ...)) end

local shared = 1
local function sample(a, b, ...)
  local c = shared
  show(debug.getinfo(1))
  show(debug.getinfo(2, "nl"), debug.getinfo(0), debug.getinfo(1, "L").activelines)
  for i = 0, 4 do show(debug.getlocal(1, i)) end
  show(debug.setlocal(1, 1, "changed"), a, debug.setlocal(1, 50, 0))
  return c
end
sample(1, 2, 3)
local object = {method = sample}
object:method()
object.method()
global = sample
global()
;(function() return sample() end)()
show(debug.getinfo(sample))
show(debug.getinfo(print), debug.getinfo(print, "L"), debug.getinfo(100), debug.getinfo(-1), debug.getinfo("1", "l"))
try(debug.getinfo, 1, "X")
try(debug.getinfo, {})
try(debug.getlocal, 50, 1)
try(debug.setlocal, 50, 1, 1)
try(debug.setlocal, 1, 1)
show(debug.getupvalue(sample, 1))
show(debug.setupvalue(sample, 1, 5), shared, debug.getupvalue(sample, 9), debug.getupvalue(pairs, 1))
show(debug.setmetatable(1, {__index = math}), (2.5):floor(), debug.setmetatable(1, nil))
try(debug.setmetatable, 1, 2)
try(debug.setfenv, 1, {})
show(debug.getfenv(debug.setfenv(newproxy(), {mark = 1})), debug.getfenv(debug.setfenv(coroutine.create(sample), {mark = 2})))
show(debug.getregistry()._LOADED == package.loaded, debug.getregistry()["FILE*"] == getmetatable(io.stdin))

local function nest(n, ...)
  if n == 0 then return (debug.traceback(...)) end
  if n % 7 == 3 then return nest(n - 1, ...) end
  return (nest(n - 1, ...))
end
for _, depth in ipairs{0, 5, 16, 17, 18, 19, 20, 21, 60} do print(nest(depth, "depth " .. depth)) end
print(nest(40, "from level 15", 15))
print(nest(2))
show(nest(0, nil), nest(0, {}), nest(0, 12), nest(0, "", 50), nest(0, "m", 0), nest(0, "m", "x"), nest(0, "m", -1))
print(select(2, xpcall(function() string.gsub("x", ".", function() local t = nil; return t.x end) end, debug.traceback)))
print(setmetatable({}, {__index = function() return (debug.traceback("in a metamethod")) end}).x)

local routine = coroutine.create(function(x)
  local function inner() local y = x * 2 coroutine.yield() error("failed") end
  inner()
end)
print(debug.traceback(routine))
coroutine.resume(routine, 4)
print(debug.traceback(routine), debug.traceback(routine, "with a message", 1))
show(debug.getinfo(routine, 1), debug.getinfo(routine, 0, "nS"), debug.getlocal(routine, 1, 1))
show(debug.setlocal(routine, 1, 1, "set"), debug.getlocal(routine, 1, 1))
show(coroutine.resume(routine))
print(debug.traceback(routine))

local events = {}
local function record(event, line) events[#events + 1] = event .. ":" .. tostring(line or debug.getinfo(2, "n").name) end
local function leaf(n) return n + 1 end
local function tail(n) return leaf(n) end
for _, mask in ipairs{"l", "c", "r", "crl"} do
  events = {}
  debug.sethook(record, mask)
  for i = 1, 2 do
    tail(math.abs(i))
  end
  debug.sethook()
  print(mask, table.concat(events, " "))
end
local ticks = 0
debug.sethook(function() ticks = ticks + 1 end, "", 100)
for _ = 1, 10000 do end
show(debug.gethook())
debug.sethook()
show(ticks, debug.gethook())
events, routine = {}, coroutine.create(tail)
debug.sethook(routine, record, "lc")
show(debug.gethook(routine))
show(debug.gethook())
coroutine.resume(routine, 1)
print(table.concat(events, " "))
try(function() debug.sethook(function() debug.sethook() error("stopped by a hook") end, "", 50) while true do end end)
try(debug.sethook, print)
try(debug.sethook, 1, "l")
