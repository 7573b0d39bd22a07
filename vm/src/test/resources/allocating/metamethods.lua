local meta = {}
local function new(value) return setmetatable({value = value}, meta) end
function meta.__add(left, right) return new(left.value + right.value) end
function meta.__concat(left, right) return new(tostring(left) .. tostring(right)) end
function meta.__index(_, key) return key .. "?" end
function meta.__newindex(object, key, value) rawset(object, key, {value}) end
function meta.__call(_, ...) return {...} end
function meta.__tostring(object) return "<" .. object.value .. ">" end
function meta.__pairs(object) return next, {object.value}, nil end

local sum = new(1) + new(2)
sum.extra = sum.absent
assert(tostring("a" .. sum .. 1) == "<a<<3>1>>" and #sum(1, 2) == 2 and sum.extra[1] == "absent?")
for _, value in pairs(sum) do assert(value == 3) end
