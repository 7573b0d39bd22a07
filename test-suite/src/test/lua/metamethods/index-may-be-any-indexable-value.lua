print(setmetatable({}, {__index = "text"}).len == string.len)
print(pcall(function() return setmetatable({}, {__index = 5}).x end))
print(pcall(function() return setmetatable({}, {__index = false}).x end))
