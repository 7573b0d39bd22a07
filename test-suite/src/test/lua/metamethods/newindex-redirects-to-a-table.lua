local store = {}
local proxy = setmetatable({}, {__newindex = setmetatable({}, {__newindex = store})})
proxy.x, proxy[1] = "x", "one"
print(next(proxy), store.x, store[1])
print(pcall(function() proxy[nil] = 1 end))
