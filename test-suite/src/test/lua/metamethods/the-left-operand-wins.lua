local function named(name) return setmetatable({}, {__add = function() return name end}) end
print(named("left") + named("right"), {} + named("right"))
