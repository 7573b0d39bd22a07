local meta = {}
local t = setmetatable({}, meta)
local function fill() t[1] = {} end
fill() collectgarbage() print(t[1] ~= nil)
meta.__mode = "v"
collectgarbage() print(t[1] ~= nil)
meta.__mode = nil
fill() collectgarbage() print(t[1] ~= nil)
