local function try(f) print(select(2, pcall(f))) end
try(function() return 1 < "2" end)
try(function() return 1 > nil end)
try(function() return {} <= {} end)
try(function() return true >= false end)
try(function() return print < {} end)
