local up
local function try(f) print(select(2, pcall(f))) end
try(function() return missing.x end)
try(function() local a return a.x end)
try(function() return up[1] end)
try(function() local t = {} return t.a.b end)
try(function() local t = {} t.a.b = 1 end)
try(function() local t = {} return t[1].b end)
try(function() local t, k = {}, "key" return t[k].b end)
try(function() local n = 1 n:method() end)
try(function() return (function() end)().x end)
