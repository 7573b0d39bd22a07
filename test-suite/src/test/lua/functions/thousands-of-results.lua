local items = {}
for i = 1, 5000 do items[i] = i end
local function pass(...) return ... end
print(select("#", pass(unpack(items))), select(-1, pass(unpack(items))), #{pass(unpack(items))})
