local function try(f) print(select(2, pcall(f))) end
try(function() return (first or second).x end)
try(function() local t = {} return (t.a and t.b)() end)
try(function() do local gone = 1 end return (nil).x end)
