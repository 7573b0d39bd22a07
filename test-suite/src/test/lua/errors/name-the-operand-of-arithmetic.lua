local up = {}
local function try(f) print(select(2, pcall(f))) end
try(function() return missing + 1 end)
try(function() local a, b = 1, true return a * b end)
try(function() local a, b = "1", "x" return a - b end)
try(function() local a, b = "x", {} return a / b end)
try(function() return -up end)
try(function() return 2 ^ up.field end)
try(function() return nil % 2 end)
