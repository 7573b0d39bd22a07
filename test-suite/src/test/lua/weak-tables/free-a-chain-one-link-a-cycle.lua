local weak = setmetatable({}, {__mode = "k"})
local function fill() local a, b = {}, {} weak[a], weak[b] = b, {} end
fill()
for _ = 1, 3 do collectgarbage() end
print(next(weak))
