local names = {}
for i = 1, 200 do names[i] = "v" .. i end
local list = table.concat(names, ",")
print(loadstring("local " .. list .. " = ... return v1, v3, v200")(1, 2, 3))
