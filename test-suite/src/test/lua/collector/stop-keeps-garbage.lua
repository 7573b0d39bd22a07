collectgarbage()
collectgarbage("stop")
local weak = setmetatable({{}}, {__mode = "v"})
local function holds() return weak[1] ~= nil end
for _ = 1, 5000 do local _ = {1, 2, 3} end
print(holds())
collectgarbage("restart")
repeat local _ = {} until not holds()
print("restarted")
