local t = setmetatable({1, nil, 3}, {__index = function(_, i) return -i end, __newindex = print})
for i = 0, 4 do io.write(t[i], " ") end
getmetatable(t).__newindex = function(_, i) print("store", i) end
t[2], t[3] = 20, 30
print(t[2], t[3])
