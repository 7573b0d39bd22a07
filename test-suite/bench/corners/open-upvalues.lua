-- Switches of a coroutine that has 10,000 upvalues open.
local function descend(depth)
  local held = depth
  local function read() return held end
  if depth < 10000 then return descend(depth + 1) + read() end
  for i = 1, 1e6 do coroutine.yield(i) end
  return 0
end

local function run()
  local resume, total = coroutine.wrap(descend), 0
  for _ = 0, 1e6 do total = total + resume(1) end
  return total
end

if ... then return run end
print(run())
