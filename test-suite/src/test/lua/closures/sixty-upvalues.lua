local names, values = {}, {}
for i = 1, 60 do names[i], values[i] = "u" .. i, i end
local source = "local " .. table.concat(names, ",") .. " = ... return function() return " .. table.concat(names, "+") .. " end"
print(loadstring(source)(unpack(values))())
