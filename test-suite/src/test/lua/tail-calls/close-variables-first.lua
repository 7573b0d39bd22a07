local function call(f, a, b) return f(), a, b end
local function make(value) return call(function() return value end, 1, 2) end
print(make("captured"))
