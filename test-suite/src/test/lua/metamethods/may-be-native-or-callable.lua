local callable = setmetatable({}, {__call = function(_, _, b) return b end})
local t = setmetatable({10, 20}, {__add = rawget, __sub = callable, __call = rawequal, __newindex = rawset})
t.x = "stored"
print(t + 2, t - "right", t(t), t.x)
print(pcall(function() return setmetatable({}, {__mul = 1}) * 2 end))
