local counter = setmetatable({}, {__call = function(_, limit, i) if i < limit then return i + 1 end end})
for i in counter, 2, 0 do print(i) end
print(pcall(function() for _ in {} do end end))
print(pcall(function() for _ in nil do end end))
