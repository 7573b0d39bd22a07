local weak = setmetatable({}, {__mode = "v"})
local holder = {coroutine.wrap(function() local held = {} weak[1] = held coroutine.yield() return held end)}
local function start() holder[1]() end
start()
collectgarbage() print(weak[1] ~= nil)
holder[1] = nil
collectgarbage() print(weak[1] ~= nil)
