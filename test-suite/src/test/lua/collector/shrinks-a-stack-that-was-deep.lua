local function depth(n) if n == 0 then return 0 end return 1 + depth(n - 1) end
collectgarbage()
local start = collectgarbage("count")
print(depth(15000))
for _ = 1, 12 do collectgarbage() end
print(collectgarbage("count") - start < 64)
