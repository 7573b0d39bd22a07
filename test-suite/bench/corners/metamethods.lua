-- A loop that does little but call metamethods.
local meta = {}
meta.__index = function(_, key) return key end
meta.__newindex = function() end
meta.__add = function(left) return left end
meta.__unm = function(operand) return operand end
meta.__concat = function(_, right) return right end
meta.__call = function(_, value) return value end
meta.__eq = function() return true end
meta.__lt = function() return true end
meta.__le = function() return false end

local function run()
  local one, other, total = setmetatable({}, meta), setmetatable({}, meta), 0
  for i = 1, 6e5 do
    one.field = i
    total = total + (-(one + other))[i] + one(1) + (one .. 2)
    if one == other and one < other and not (one <= other) then total = total + 1 end
  end
  return total
end

if ... then return run end
print(run())
