local failing = coroutine.wrap(function() error("inside") end)
print(pcall(function() failing() end))
print(pcall(function() failing() end))
local object = {}
print(select(2, pcall(coroutine.wrap(function() error(object) end))) == object)
