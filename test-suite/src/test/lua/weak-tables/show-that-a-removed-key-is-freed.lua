local weak, strong = setmetatable({}, {__mode = "v"}), {}
local function fill() local key = {} weak[1], strong[key] = key, true strong[key] = nil end
fill()
collectgarbage()
print(weak[1])
