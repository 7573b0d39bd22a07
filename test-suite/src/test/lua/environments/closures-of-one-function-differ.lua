local function make() return function() return value end end
local all = {}
for i = 1, 3 do all[i] = setfenv(make(), {value = i}) end
for _ = 1, 2 do print(all[1](), all[2](), all[3]()) end
