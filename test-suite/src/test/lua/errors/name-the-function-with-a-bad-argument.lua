local function try(f) print(select(2, pcall(f))) end
try(function() math.floor("x") end)
try(function() local renamed = math.floor renamed() end)
try(function() ("x"):rep({}) end)
try(function() local t = {rep = string.rep} t:rep(1) end)
try(function() ipairs() end)
try(function() for _ in next, 1 do end end)
try(function() return setmetatable({}, {__add = math.sin}) + 1 end)
try(math.floor)
