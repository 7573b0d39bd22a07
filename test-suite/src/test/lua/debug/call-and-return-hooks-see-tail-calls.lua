local function leaf() return math.abs(1) + 1 end
local function branch() return leaf() end
debug.sethook(function(event) print(event, event ~= "tail return" and debug.getinfo(2, "n").name) end, "cr")
branch()
debug.sethook()
