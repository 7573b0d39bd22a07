local function failing() error("no more", 0) end
local function mark(message) return "<" .. message .. ">" end
print(xpcall(function() return load(failing) end, mark))
print(xpcall(function() return load(function() return {} end, "=name") end, function() return "seen" end))
print(xpcall(function() return pcall(load, failing) end, mark))
print(xpcall(coroutine.wrap(function() return load(failing) end), mark))
print(xpcall(function() return load(function() error(select(2, load(failing)), 0) end) end, mark))
