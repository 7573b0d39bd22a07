print(#{1, nil, 3}, #{1, nil, 3, nil}, #{nil, nil, 3}, #{nil, 2, nil, 4, nil}, #{[1] = 1, [2] = 2, [4] = 4})
local t = {}
for i = 1, 16 do t[i] = i end
t[8] = nil print(#t)
t[16] = nil print(#t)
t[4] = nil print(#t)
