collectgarbage()
local start = collectgarbage("count")
local held = {}
local function fill() held[1] = ("x"):rep(1024 * 1024) end
fill()
print(collectgarbage("count") - start >= 1024, math.abs(gcinfo() - collectgarbage("count")) < 2)
held[1] = nil
for _ = 1, 10 do collectgarbage() end
print(collectgarbage("count") - start < 64)
