local total = 0
local function add(n) total = total + n end
for i = 1, 5 do
  total = total * 2
  add(i)
end
print(total, total + (function() total = 0 return 1 end)(), total)
