local callable = setmetatable({}, {__call = function(_, value) return coroutine.yield(value) end})
local resume = coroutine.wrap(function() return "got " .. callable("out") end)
print(resume(), resume("in"))
