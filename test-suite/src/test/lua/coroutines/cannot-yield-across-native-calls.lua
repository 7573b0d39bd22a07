local function try(f) print(coroutine.resume(coroutine.create(f))) end
try(function() return pcall(coroutine.yield) end)
try(function() return pcall(function() coroutine.yield() end) end)
try(function() return setmetatable({}, {__index = function() coroutine.yield() end}).x end)
try(function() for _ in function() coroutine.yield() end do end end)
try(function() table.sort({1, 2}, function() coroutine.yield() end) end)
print(pcall(coroutine.yield))
