local held = newproxy(true)
local function arm() getmetatable(held).__gc = function() error("from a finalizer") end end
arm()
print(pcall(function() held = nil collectgarbage() end))
print(pcall(collectgarbage))
