local v = setmetatable({}, {__unm = function(...) return select("#", ...) .. tostring(rawequal(...)) end})
print(-v)
