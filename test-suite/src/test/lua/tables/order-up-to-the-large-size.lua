-- A table of 65,536 entries still has the reference's order, and a longer list keeps its own.
local function digest(t)
  local sum = 0
  for _, value in pairs(t) do sum = (sum * 31 + value) % 1000003 end
  return sum
end

local names, numbers, list = {}, {}, {}
for i = 1, 65536 do names["key" .. i], numbers[i * 7 + 0.5] = i, i end
for i = 1, 1100000 do list[i] = i end
print(digest(names), digest(numbers), digest(list), #list)
