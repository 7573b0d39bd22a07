local kept, weak = {}, setmetatable({}, {__mode = "v"})
local function fill() weak[1], weak[2], weak.dead, weak.live, weak.closure = {}, kept, {}, kept, function() end end
fill()
collectgarbage()
print(weak[1], weak[2] == kept, weak.dead, weak.live == kept, weak.closure)
