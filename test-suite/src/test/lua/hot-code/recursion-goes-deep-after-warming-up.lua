local function depth(n) if n == 0 then return 0 end return 1 + depth(n - 1) end
for _ = 1, 3000 do depth(10) end
print(depth(15000))
print(pcall(depth, -1))
