local meta = {}
local t = setmetatable({}, meta)
local function get() return t.x end
print(get(), t == setmetatable({}, meta))
meta.__index, meta.__eq = {x = 1}, function() return true end
print(get(), t == setmetatable({}, meta))
rawset(meta, "__index", function() return 2 end)
print(get())
meta.__index = nil
print(get())
