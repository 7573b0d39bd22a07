local saved
for i = 1, 3 do
  local value = i * 100
  saved = function() return value end
  if i == 2 then break end
end
local a, b, c, d, e = "a", "b", "c", "d", "e"
print(saved(), a, b, c, d, e)
