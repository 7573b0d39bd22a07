local function deep(n) return n > 0 and 1 + deep(n - 1) or 0 end
local depth = 100
local function grow() depth = depth * 2 return deep(depth) end
local meta = {__index = grow, __add = grow, __concat = grow, __lt = grow, __unm = grow}
local before, v, after = "before", setmetatable({}, meta), "after"
print(before, v.x, v + 1, "a" .. "b" .. v, v < v, -v, after)
