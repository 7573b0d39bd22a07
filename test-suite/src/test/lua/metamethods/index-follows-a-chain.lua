local base = setmetatable({a = "base"}, {__index = function(t, key) return t.a .. ":" .. tostring(key) end})
local middle = setmetatable({b = "middle"}, {__index = base})
local top = setmetatable({c = false}, {__index = middle})
print(top.a, top.b, top.c, top.d, top[1], top[nil], rawget(top, "a"))
