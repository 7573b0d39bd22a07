local a = newproxy(true)
getmetatable(a).__eq = function() return true end
print(a == newproxy(a), a == newproxy(true), a == setmetatable({}, getmetatable(a)))
