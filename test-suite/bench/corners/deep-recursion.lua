-- Recursion thousands deep.
local function length(list)
  if not list then return 0 end
  return 1 + length(list.rest)
end

local function run()
  local list, total = nil, 0
  for _ = 1, 8000 do list = {rest = list} end
  for _ = 1, 600 do total = total + length(list) end
  return total
end

if ... then return run end
print(run())
