local up = 1
local function try(f) print(select(2, pcall(f))) end
try(function() missing() end)
try(function() local a = "s" a() end)
try(function() up() end)
try(function() string.missing() end)
try(function() local t = {} t:method() end)
try(function() return missing() end)
try(function() (nil)() end)
print(pcall(nil))
