local function try(f) print(select(2, pcall(f))) end
try(function() return "a" .. missing end)
try(function() local t = {} return t .. "a" .. "b" end)
try(function() local a, b = true, {} return 1 .. a .. b end)
try(function() return #missing end)
try(function() local n = 1 return #n end)
