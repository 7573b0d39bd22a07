local meta = {}
function meta.__index(t, key) return t[key] + 1 end
function meta.__add(a, b) return (a + b) + 1 end
function meta.__tostring(t) return tostring(t) .. "" end
local t = setmetatable({}, meta)
for _, f in ipairs({function() return t.x end, function() return t + t end, function() return tostring(t) end}) do
  local ok, message = pcall(f)
  print(ok, message:match("stack overflow"))
end
