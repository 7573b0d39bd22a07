local weak = setmetatable({}, {__mode = "k"})
local function fill() local key = {} weak[key] = {key} end
fill()
collectgarbage() collectgarbage()
print(next(weak) ~= nil)
