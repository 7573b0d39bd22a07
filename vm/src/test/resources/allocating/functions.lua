local function counter(a, b, c, d, e)
  return function() a = a + 1 return a + b + c + d + e end
end
local function depth(n, ...)
  if n == 0 then return select("#", ...) end
  return (depth(n - 1, n, ...))
end
local function old_style(...) return arg.n end
assert(counter(1, 2, 3, 4, 5)() == 16 and depth(60) == 60 and old_style(1, 2, 3) == 3)

local made = assert(loadstring("local x = ... return function() return x .. 'constant' end"))
assert(assert(loadstring(string.dump(made)))("a ")() == "a constant")
local pieces = {"return ", "{1, ", "'two'}"}
assert(assert(load(function() return table.remove(pieces, 1) end))()[2] == "two")
assert(debug.getinfo(made, "SLf").activelines[1])
