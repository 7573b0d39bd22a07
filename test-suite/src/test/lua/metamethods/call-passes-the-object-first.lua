local t = setmetatable({}, {__call = function(self, ...) return type(self), ... end})
print(t(1, nil, 3))
print(pcall(t, "protected"))
print(pcall(function() return setmetatable({}, {__call = t})() end))
