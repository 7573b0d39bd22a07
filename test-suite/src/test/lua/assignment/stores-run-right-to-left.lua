local log = setmetatable({}, {__newindex = function(_, key, value) print(key, value) end})
log.a, log.b, log.c = 1, 2, 3
