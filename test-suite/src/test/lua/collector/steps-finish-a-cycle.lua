local weak = setmetatable({}, {__mode = "v"})
local function fill() weak[1] = {} end
fill()
for _ = 1, 2 do repeat until collectgarbage("step") end
print(weak[1], collectgarbage("step", 100000))
