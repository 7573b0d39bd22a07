local source = coroutine.wrap(function() for i = 1, 9 do coroutine.yield(i) end end)
local t = setmetatable({}, {__index = function() return source() end})
print(t.a, t.b, select(2, pcall(source)), ("xx"):gsub(".", source))
