local boxed = setmetatable({}, {__add = function(_, n) return n end})
local total = 0
for i = 1, 30000 do
  if i == 20000 then total = tostring(total) elseif i == 25000 then total = boxed end
  total = total + 1
end
print(total)
