local function runaway() return 1 + runaway() end
for _ = 1, 3 do print(pcall(runaway)) end
