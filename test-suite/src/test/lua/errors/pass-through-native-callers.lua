print(pcall(table.sort, {3, 2, 1}, function() error("from sort") end))
print(pcall(string.gsub, "a", ".", function() error("from gsub") end))
print(pcall(tostring, setmetatable({}, {__tostring = function() error("from tostring", 2) end})))
print(load(function() error("from the reader") end))
