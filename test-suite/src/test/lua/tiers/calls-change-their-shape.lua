local shapes = {
  function() return 1 end,
  function() end,
  function(a, b, c, d, e, f) return a, b, f end,
  function(...) return select("#", ...), ... end,
  function(...) return arg.n end,
  math.max,
  setmetatable({}, {__call = function(_, a) return a, "called" end}),
}
local function count(...) return select("#", ...) end
local function open(f) return count(f(3, 4)) end
local function fixed(f) local a, b, c = f(3, 4) return a, b, c end
local function tail(f, ...) return f(...) end
local function list(f) return #{0, f(3, 4)} end
for _, f in ipairs(shapes) do
  for _ = 1, 8 do open(f) fixed(f) tail(f, 1) list(f) end
  print(open(f), list(f), fixed(f))
  print(tail(f, 1, 2, 3, 4, 5, 6))
end

local function depth(n) if n == 0 then return 0 end return 1 + depth(n - 1) end
local function spin(n) if n == 0 then return "done" end return spin(n - 1) end
print(depth(5000), spin(100000))

local function walk(n)
  if n == 0 then return coroutine.yield(n) end
  local below = walk(n - 1)
  return below + coroutine.yield(n)
end
local resume, total = coroutine.wrap(function() return walk(300) end), 0
for i = 1, 302 do total = total + resume(i) end
print(total)
