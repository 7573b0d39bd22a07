local function name() local info = debug.getinfo(1, "n") print(info.name, info.namewhat) end
local t = setmetatable({field = name}, {__index = name})
global = name
name() global() t.field() t:field()
;(function() name() end)()
pcall(name)
local _ = t.missing
for _ in name do end
