local meta = {}
for _, name in ipairs({"add", "sub", "mul", "div", "mod", "pow"}) do
  meta["__" .. name] = function(a, b) return name .. ":" .. type(a) .. "," .. type(b), "dropped" end
end
local v = setmetatable({}, meta)
print(v + 1, 1 - v, v * v, "2" / v, v % nil, true ^ v)
