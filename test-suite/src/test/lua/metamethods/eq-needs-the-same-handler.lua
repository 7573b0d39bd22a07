local function always() print("asked") return 1 end
local a, b = setmetatable({}, {__eq = always}), setmetatable({}, {__eq = always})
local c = setmetatable({}, {__eq = function() return true end})
print(a == b, a ~= b, a == a, a == c, a == {}, a == 1, rawequal(a, b))
