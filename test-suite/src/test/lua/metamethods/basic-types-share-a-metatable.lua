debug.setmetatable(0, {__index = math, __call = function(a, b) return a * b end, __len = function() return "len" end})
print((2.5):floor(), (3)(4), #7)
debug.setmetatable(nil, {__index = function(_, key) return key end, __add = function() return "nil sum" end})
local nothing
print(nothing.field, nothing + 1)
debug.setmetatable(true, {__lt = function(a, b) return b and not a end})
print(false < true, true <= false)
debug.setmetatable(print, {__concat = function() return "joined" end})
print(print .. function() end)
