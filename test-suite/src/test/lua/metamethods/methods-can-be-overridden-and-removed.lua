local Base = {name = function() return "base" end}
local Derived = setmetatable({}, {__index = Base})
local object = setmetatable({}, {__index = Derived})
local function ask() return object:name() end
print(ask())
function Derived.name() return "derived" end print(ask())
function object.name() return "own" end print(ask())
object.name, Derived.name = nil, nil print(ask())
setmetatable(object, nil) print(pcall(ask))
